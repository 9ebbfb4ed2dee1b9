package dev.cordwood.server.tls;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A context that itself limits the versions and suites of the accepted sockets that it wraps.
 * Helidon takes those limits, but does not apply them to such sockets.
 */
final class RestrictedContext extends SSLContextSpi {
  private static final int HANDSHAKE_MILLIS = 30_000;

  private final SSLContext context;
  private final SSLParameters limits;

  private RestrictedContext(SSLContext context, SSLParameters limits) {
    this.context = context;
    this.limits = limits;
  }

  static SSLContext of(SSLContext context, SSLParameters limits) {
    return new SSLContext(
        new RestrictedContext(context, limits), context.getProvider(), context.getProtocol()) {};
  }

  @Override
  protected SSLSocketFactory engineGetSocketFactory() {
    return new Wrapper();
  }

  @Override
  protected SSLEngine engineCreateSSLEngine() {
    SSLEngine engine = context.createSSLEngine();
    engine.setSSLParameters(limits);
    return engine;
  }

  @Override
  protected SSLEngine engineCreateSSLEngine(String host, int port) {
    return engineCreateSSLEngine();
  }

  @Override
  protected SSLServerSocketFactory engineGetServerSocketFactory() {
    return context.getServerSocketFactory();
  }

  @Override
  protected SSLSessionContext engineGetServerSessionContext() {
    return context.getServerSessionContext();
  }

  @Override
  protected SSLSessionContext engineGetClientSessionContext() {
    return context.getClientSessionContext();
  }

  @Override
  protected SSLParameters engineGetDefaultSSLParameters() {
    return limits;
  }

  @Override
  protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {
    throw new IllegalStateException("the context has its keys");
  }

  private final class Wrapper extends SSLSocketFactory {
    @Override
    public Socket createSocket(Socket accepted, @Nullable InputStream consumed, boolean autoClose)
        throws IOException {
      // Closing the wrapper must always close the connection.
      SSLSocket socket =
          (SSLSocket) context.getSocketFactory().createSocket(accepted, consumed, true);
      socket.setSSLParameters(limits);
      // No idle timeout watches a connection before its handshake has ended.
      int usualTimeout = socket.getSoTimeout();
      socket.setSoTimeout(HANDSHAKE_MILLIS);
      socket.addHandshakeCompletedListener(_ -> setTimeout(socket, usualTimeout));
      return socket;
    }

    @Override
    public String[] getDefaultCipherSuites() {
      return limits.getCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
      return limits.getCipherSuites();
    }

    @Override
    public Socket createSocket(Socket socket, String host, int port, boolean autoClose) {
      throw notAClient();
    }

    @Override
    public Socket createSocket(String host, int port) {
      throw notAClient();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress from, int fromPort) {
      throw notAClient();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) {
      throw notAClient();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress from, int fromPort) {
      throw notAClient();
    }

    private static void setTimeout(Socket socket, int millis) {
      try {
        socket.setSoTimeout(millis);
      } catch (IOException _) {
        // The client has left.
      }
    }

    private static UnsupportedOperationException notAClient() {
      return new UnsupportedOperationException("this context only accepts connections");
    }
  }
}
