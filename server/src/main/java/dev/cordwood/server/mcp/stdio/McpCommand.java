package dev.cordwood.server.mcp.stdio;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cli.Subcommand;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags of {@code cordwood mcp}. */
@Command(
    name = "cordwood mcp",
    description = {
      "Connects an AI assistant that speaks MCP on standard input and output to a running server.",
      "Credentials come from CORDWOOD_TOKEN, or CORDWOOD_USERNAME and CORDWOOD_PASSWORD, unless flags give them."
    })
public final class McpCommand implements Subcommand {
  @Option(
      names = "-url",
      description = "The server. Arguments such as extra_filters bind every tool.")
  String url = "http://127.0.0.1:9428";

  @Option(names = "-tenantID", description = "The tenant, as AccountID:ProjectID or a name.")
  @Nullable Tenant tenant;

  @Option(
      names = "-token",
      description = "A bearer token. Give it as file://PATH, to keep it out of ps.")
  Secret token = Secret.NONE;

  @Option(names = "-username", description = "The name for Basic Auth.")
  String username = "";

  @Option(
      names = "-password",
      description = "Its password. Give it as file://PATH, to keep it out of ps.")
  Secret password = Secret.NONE;

  @Option(names = "-header", description = "A header to send, such as 'X-Proxy-Key: %{VARIABLE}'.")
  List<String> headers = List.of();

  @Option(
      names = "-tlsCAFile",
      description = "The authorities to trust, as PEM, instead of the system's.")
  String authorityFile = "";

  @Override
  public int run(PrintStream out, PrintStream err) throws IOException {
    if (!token.isSet() && username.isEmpty()) {
      token = Secret.literal(variable("CORDWOOD_TOKEN").strip());
      username = variable("CORDWOOD_USERNAME");
    }
    if (!password.isSet() && !token.isSet()) {
      password = Secret.literal(variable("CORDWOOD_PASSWORD"));
    }
    if (token.isSet() && !username.isEmpty()) {
      throw new StartException("give either a token or a username, not both");
    }
    if (password.isSet() && username.isEmpty()) {
      throw new StartException("a password needs -username or CORDWOOD_USERNAME");
    }
    new Bridge(new Remote(this), out, err).carry(System.in);
    return 0;
  }

  private static String variable(String name) {
    return System.getenv().getOrDefault(name, "");
  }
}
