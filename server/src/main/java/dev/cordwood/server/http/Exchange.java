package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.block.Tenant;
import io.helidon.http.HeaderNames;
import io.helidon.http.HeaderValues;
import io.helidon.webserver.http.ServerRequest;
import io.helidon.webserver.http.ServerResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One request and its reply. */
public final class Exchange {
  public static final String TEXT = "text/plain; charset=utf-8";
  public static final String JSON = "application/json";

  private static final int MOST_FORM_BYTES = 10 << 20;

  private final ServerRequest request;
  private final ServerResponse response;
  private final Connection connection;
  private final RequestBody body;
  private final String path;
  private final Gate gate;
  private final boolean mayCompress;
  private final Signal disconnect = new Signal();
  private final Signal shutdown = new Signal();
  private @Nullable Arguments urlArguments;
  private @Nullable Arguments arguments;
  private Tenants tenants = Tenants.ALL;
  private boolean last;
  private @Nullable ReplyStream reply;
  private @Nullable WebSocket webSocket;

  Exchange(
      ServerRequest request,
      ServerResponse response,
      Connection connection,
      String path,
      Gate gate,
      boolean mayCompress) {
    this.gate = gate;
    this.request = request;
    this.response = response;
    this.path = path;
    this.mayCompress = mayCompress;
    this.connection = connection;
    body = connection.body();
    if (connection.isOld() || request.headers().containsToken(HeaderValues.CONNECTION_CLOSE)) {
      closeAfterReply();
    }
  }

  public String method() {
    return request.prologue().method().text();
  }

  /** The decoded path, without {@code -http.pathPrefix}. */
  public String path() {
    return path;
  }

  /** The client's end of the connection, or what the PROXY protocol says that it is. */
  public InetSocketAddress remoteAddress() {
    return connection
        .proxyProtocolData()
        .filter(proxy -> !proxy.sourceAddress().isEmpty() && proxy.sourcePort() >= 0)
        .map(
            proxy ->
                new InetSocketAddress(
                    InetAddress.ofLiteral(proxy.sourceAddress()), proxy.sourcePort()))
        .orElseGet(() -> (InetSocketAddress) connection.remoteAddress());
  }

  /** Whether the listener takes plain HTTP, and from this machine only. */
  public boolean isPlainLoopback() {
    return !connection.isSecure()
        && connection.listenerContext().config().address().isLoopbackAddress();
  }

  /** The first header with this name in any case, or the empty string. */
  public String header(String name) {
    List<String> all = headers(name);
    return all.isEmpty() ? "" : all.getFirst();
  }

  /** One value for each line with this name. Commas do not split a line. */
  public List<String> headers(String name) {
    return name.equalsIgnoreCase("Content-Length")
        ? body.contentLength()
        : request.headers().all(HeaderNames.create(name), List::of);
  }

  /** The Content-Type in lower case and without parameters, or the empty string. */
  public String mediaType() {
    return header("Content-Type").split(";", 2)[0].trim().toLowerCase(Locale.ROOT);
  }

  /** The arguments in the URL. This leaves the body alone, whatever its type claims. */
  public Arguments urlArguments() {
    if (urlArguments == null) {
      urlArguments = new Arguments().addEncoded(rawQuery());
    }
    return urlArguments;
  }

  /** The arguments in the body, if it is a form, and after them those in the URL. */
  public Arguments arguments() throws IOException {
    if (arguments == null) {
      Arguments all = new Arguments();
      if (mediaType().equals("application/x-www-form-urlencoded")) {
        all.addEncoded(form());
      } else if (mediaType().equals("multipart/form-data")) {
        Multipart.addFields(header("Content-Type"), form(), all);
      }
      arguments = all.addEncoded(rawQuery());
    }
    return arguments;
  }

  /**
   * The tenant in the X-Scope-OrgID or the AccountID and ProjectID headers, or else the caller's
   * first.
   *
   * @throws HttpError if the headers disagree, or the caller may not use it
   */
  public Tenant tenant() {
    Tenant named = TenantHeaders.read(this);
    return named == null ? tenants.first() : tenants.require(named);
  }

  /** Whether the tenant is named in Loki's way, with X-Scope-OrgID. */
  public boolean hasOrganisation() {
    return TenantHeaders.hasOrganisation(this);
  }

  /** The tenants that the caller may use. Ask before touching any but {@link #tenant}. */
  public Tenants tenants() {
    return tenants;
  }

  /** Throws unless the caller could also use this route if it needed another right. */
  public void require(Access access) throws IOException {
    var _ = gate.admit(new Route(path, Routes.POST, access, _ -> {}), this);
  }

  /** For the {@link Gate}. */
  public void confineTo(Tenants allowed) {
    tenants = allowed;
  }

  /**
   * The body as it was sent, not decompressed. It throws {@link ClientGoneException} if cut off.
   */
  public InputStream body() throws IOException {
    return body;
  }

  /** Sets the reply's status, which is otherwise 200. */
  public Exchange status(int status) {
    response.status(status);
    return this;
  }

  public Exchange setHeader(String name, String value) {
    response.header(HeaderNames.create(name), value);
    return this;
  }

  /** Adds a line to the reply's headers, beside any of the same name. */
  public void addHeader(String name, String value) {
    response.headers().add(HeaderNames.create(name), value);
  }

  public void reply(String contentType, String text) throws IOException {
    reply(contentType, text.getBytes(UTF_8));
  }

  /** Sets the whole body of the reply. */
  public void reply(String contentType, byte[] bytes) throws IOException {
    stream(contentType, true).write(bytes);
  }

  /**
   * Starts the reply's body, dropping an earlier one that has not started to leave.
   *
   * @param compress whether to use zstd or gzip if the client accepts one
   */
  public ReplyStream stream(String contentType, boolean compress) {
    if (isStarted()) {
      throw new IllegalStateException("the reply has started");
    }
    webSocket = null;
    response.header(HeaderNames.CONTENT_TYPE, contentType);
    Compression compression = null;
    if (compress && mayCompress) {
      response.header(HeaderNames.VARY, "Accept-Encoding");
      compression = Compression.acceptedBy(header("Accept-Encoding"));
    }
    reply = new ReplyStream(response, connection, compression, method().equals("HEAD"));
    return reply;
  }

  /** Whether the client wants the connection to become a WebSocket. */
  public boolean asksForWebSocket() {
    return WebSocketHandshake.isAskedFor(this);
  }

  /**
   * Makes the reply a WebSocket, dropping an earlier one that has not started to leave.
   *
   * @throws HttpError if the request is no sound handshake
   */
  public WebSocket webSocket() {
    if (isStarted()) {
      throw new IllegalStateException("the reply has started");
    }
    webSocket =
        new WebSocket(response, connection, WebSocketHandshake.check(this, connection), disconnect);
    reply = null;
    return webSocket;
  }

  /**
   * Runs a quick action, on any thread, as soon as the client leaves or the exchange is aborted.
   * Read the body or the {@link #arguments} first.
   */
  public void onDisconnect(Runnable action) {
    disconnect.add(action);
    // A WebSocket reads all the time, and a second read would take its bytes.
    if (!isUpgraded()) {
      connection.watch(disconnect::fire);
    }
  }

  /** Runs a quick action when the server begins to stop. A reply without an end should end then. */
  public void onShutdown(Runnable action) {
    shutdown.add(action);
  }

  /** Cuts the connection from any thread, which ends a blocked read or write. */
  public void abort() {
    connection.cut();
  }

  void announceShutdown() {
    shutdown.fire();
  }

  /** Whether the reply's status has left. */
  public boolean isStarted() {
    return isUpgraded() || (reply != null && reply.isStarted());
  }

  private boolean isUpgraded() {
    return webSocket != null && webSocket.isStarted();
  }

  /** Gives the reason for ending a reply that has started, or else throws to cut the reply off. */
  void breakOff(String reason) throws IOException {
    if (webSocket == null) {
      throw new IOException(reason);
    }
    webSocket.fail(reason);
  }

  boolean hasErrorStatus() {
    return response.status().code() >= 400;
  }

  void closeAfterReply() {
    last = true;
    response.header(HeaderValues.CONNECTION_CLOSE);
  }

  boolean isLast() {
    return last;
  }

  void finish() throws IOException {
    if (!body.canSkip() && !isStarted()) {
      closeAfterReply();
    }
    if (webSocket != null) {
      last = true;
      webSocket.finish(shutdown.hasFired());
    } else if (reply != null) {
      reply.finish();
    } else {
      connection.write(response::send);
    }
  }

  void release() {
    connection.unwatch();
    if (webSocket != null) {
      webSocket.release();
    }
    if (reply != null) {
      reply.abandon();
    }
  }

  private byte[] rawQuery() {
    return request.prologue().query().rawValue().getBytes(UTF_8);
  }

  private byte[] form() throws IOException {
    byte[] form = body().readNBytes(MOST_FORM_BYTES + 1);
    if (form.length > MOST_FORM_BYTES) {
      throw new HttpError(413, "the form is larger than " + MOST_FORM_BYTES + " bytes");
    }
    return form;
  }
}
