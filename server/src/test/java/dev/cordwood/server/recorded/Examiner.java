package dev.cordwood.server.recorded;

import static dev.cordwood.server.recorded.RecordedCase.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A server that is loaded with the rows of some cases, and asks it their questions. */
final class Examiner implements AutoCloseable {
  static final String DEFAULT_MESSAGE = "-defaultMsgValue=no message";
  private static final int SYSLOG_TENANT = 7;
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final List<RecordedCase> cases;
  private final Map<String, Integer> tenants = new HashMap<>();
  private final Map<String, List<Integer>> statuses = new ConcurrentHashMap<>();
  private final List<TestServer> nodes;
  private final int syslogPort;
  private final TestServer server;

  /**
   * With {@code nodes}, the server is a gateway to them, and each gets a share of every data set.
   */
  Examiner(List<RecordedCase> cases, List<TestServer> nodes) throws IOException {
    this.cases = cases;
    this.nodes = nodes;
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      syslogPort = free.getLocalPort();
    }
    List<String> flags = new ArrayList<>(List.of(DEFAULT_MESSAGE));
    if (cases.stream().anyMatch(RecordedCase::usesSyslog)) {
      for (String transport : List.of("tcp", "udp")) {
        flags.add("-syslog.listenAddr." + transport + "=127.0.0.1:" + syslogPort);
        flags.add("-syslog.tenantID." + transport + "=" + SYSLOG_TENANT + ":0");
      }
    }
    nodes.forEach(node -> flags.add("-storageNode=127.0.0.1:" + node.port()));
    server = TestServer.start(flags.toArray(String[]::new));
  }

  TestServer server() {
    return server;
  }

  void load() throws InterruptedException {
    List<RecordedCase> owners = new ArrayList<>();
    for (RecordedCase each : cases) {
      if (tenants.putIfAbsent(each.dataName(), 1000 + tenants.size()) == null) {
        owners.add(each);
      }
    }
    owners.parallelStream().forEach(this::load);
    awaitSyslog();
  }

  List<JsonNode> answers() {
    return cases.parallelStream().map(this::answer).toList();
  }

  /** The recorded answer, with its lists in the order that {@link #answers} gives them. */
  static JsonNode expected(RecordedCase question) {
    return Answers.canonical(question, question.json().get("expect"));
  }

  @Override
  public void close() {
    server.close();
  }

  /** Syslog has no acknowledgement. Rows that never come fail their own cases afterwards. */
  private void awaitSyslog() throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
    for (RecordedCase each : cases) {
      while (each.usesSyslog()
          && !Answers.same(answer(each), expected(each))
          && deadline - System.nanoTime() > 0) {
        Thread.sleep(20);
      }
    }
  }

  private void load(RecordedCase owner) {
    JsonNode json = owner.json();
    if (json.has("data")) {
      insert(owner, RecordedCase.resource("data/" + owner.dataName() + ".jsonl"));
    } else if (json.has("rows")) {
      StringBuilder lines = new StringBuilder();
      for (JsonNode row : json.get("rows")) {
        ObjectNode defaults =
            JSON.createObjectNode().put("_time", "2026-01-05T10:00:00Z").put("_msg", "m");
        lines.append(defaults.setAll((ObjectNode) row).toString()).append('\n');
      }
      insert(owner, lines.toString().getBytes(UTF_8));
    } else {
      statuses.put(
          owner.id(), json.get("send").valueStream().map(step -> send(owner, step)).toList());
    }
  }

  private void insert(RecordedCase owner, byte[] lines) {
    if (nodes.isEmpty()) {
      insert(server, owner, lines);
    }
    for (int node = 0, from = 0; node < nodes.size(); node++) {
      int to = Math.max(from, lines.length * (node + 1) / nodes.size());
      while (to > 0 && to < lines.length && lines[to - 1] != '\n') {
        to++;
      }
      insert(nodes.get(node), owner, Arrays.copyOfRange(lines, from, to));
      from = to;
    }
  }

  private void insert(TestServer target, RecordedCase owner, byte[] lines) {
    HttpResponse<String> reply =
        target.post("/insert/jsonline?_stream_fields=app,host", lines, "AccountID", tenant(owner));
    assertThat(reply.statusCode()).as("%s: %s", owner.id(), reply.body()).isEqualTo(200);
  }

  private int send(RecordedCase owner, JsonNode step) {
    byte[] body =
        step.has("body_base64")
            ? Base64.getDecoder().decode(step.get("body_base64").asString())
            : step.path("body").asString("").getBytes(UTF_8);
    try {
      if (step.has("syslog")) {
        sendSyslog(step.get("syslog").asString(), body);
        return 0;
      }
      HttpRequest.Builder request =
          server
              .request(step.get("path").asString())
              .method(step.path("method").asString("POST"), BodyPublishers.ofByteArray(body));
      return exchange(owner, request, step).statusCode();
    } catch (IOException | UncheckedIOException _) {
      return -1;
    }
  }

  private void sendSyslog(String transport, byte[] body) throws IOException {
    if (transport.equals("tcp")) {
      try (Socket socket = new Socket(LOOPBACK, syslogPort)) {
        socket.getOutputStream().write(body);
      }
    } else {
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.send(new DatagramPacket(body, body.length, LOOPBACK, syslogPort));
      }
    }
  }

  private JsonNode answer(RecordedCase question) {
    String arguments = question.encodedArguments();
    HttpRequest.Builder request =
        question.json().path("method").asString("POST").equals("GET")
            ? server.request(question.path() + "?" + arguments)
            : server
                .request(question.path(), "Content-Type", "application/x-www-form-urlencoded")
                .POST(BodyPublishers.ofString(arguments));
    ObjectNode answer;
    try {
      answer = Answers.of(question, exchange(question, request, question.json()));
    } catch (UncheckedIOException e) {
      answer = JSON.createObjectNode().put("broken", e.toString());
    }
    List<Integer> sent = statuses.get(question.id());
    return sent == null ? answer : answer.set("sent", JSON.valueToTree(sent));
  }

  private HttpResponse<String> exchange(
      RecordedCase owner, HttpRequest.Builder request, JsonNode description) {
    request.setHeader("AccountID", tenant(owner));
    description
        .path("headers")
        .forEachEntry((name, value) -> request.setHeader(name, value.asString()));
    return server.send(request.build(), BodyHandlers.ofString());
  }

  private String tenant(RecordedCase owner) {
    return String.valueOf(owner.usesSyslog() ? SYSLOG_TENANT : tenants.get(owner.dataName()));
  }
}
