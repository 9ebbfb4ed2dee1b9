package dev.cordwood.server.access;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Tenants;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import picocli.CommandLine.TypeConversionException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The file of {@code -auth.config}. No message about it quotes it, since it holds secrets. */
final class AccountFile {
  private static final Logger LOG = System.getLogger(AccountFile.class.getName());
  private static final Set<String> KEYS =
      Set.of("name", "username", "password", "token", "tenants", "allow");

  private final Path file;
  private String text;
  private List<Account> accounts;
  private long readAt = System.nanoTime();

  AccountFile(Path file) {
    this.file = file;
    try {
      text = Files.readString(file);
      accounts = parse(text);
    } catch (IOException e) {
      throw new StartException("-auth.config: " + StartException.describe(e));
    }
  }

  /** Those of the file's last sound version, at most a second old. */
  synchronized List<Account> accounts() {
    if (System.nanoTime() - readAt > TimeUnit.SECONDS.toNanos(1)) {
      readAt = System.nanoTime();
      try {
        String now = Files.readString(file);
        if (!now.equals(text)) {
          text = now;
          accounts = parse(now);
          LOG.log(Level.INFO, "read " + accounts.size() + " users from " + file);
        }
      } catch (IOException e) {
        LOG.log(Level.ERROR, "keeping the old users: " + StartException.describe(e));
      }
    }
    return accounts;
  }

  private List<Account> parse(String yaml) throws IOException {
    List<Account> parsed = new ArrayList<>();
    YAMLMapper mapper =
        YAMLMapper.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (JsonParser parser = mapper.createParser(yaml)) {
      if (parser.nextToken() != JsonToken.START_OBJECT
          || !"users".equals(parser.nextName())
          || parser.nextToken() != JsonToken.START_ARRAY) {
        throw new IOException(file + " must start with a list named users");
      }
      while (parser.nextToken() == JsonToken.START_OBJECT) {
        parsed.add(account(entry(parser)));
      }
      if (parser.currentToken() != JsonToken.END_ARRAY
          || parser.nextToken() != JsonToken.END_OBJECT) {
        throw new IOException(file + " must hold only the list users, with a mapping for each");
      }
    } catch (JacksonException e) {
      TokenStreamLocation place = e.getLocation();
      throw new IOException(
          file + " is not valid YAML" + (place == null ? "" : " near line " + place.getLineNr()));
    } catch (IllegalArgumentException | TypeConversionException e) {
      throw new IOException("user %d in %s: %s".formatted(parsed.size() + 1, file, e.getMessage()));
    }
    return parsed;
  }

  /** Takes each value as it is spelt, so that the password 007 does not become 7. */
  private static Map<String, List<String>> entry(JsonParser parser) {
    Map<String, List<String>> entry = new HashMap<>();
    for (String key = parser.nextName(); key != null; key = parser.nextName()) {
      if (!KEYS.contains(key)) {
        throw new IllegalArgumentException(
            "the keys can be " + String.join(", ", new TreeSet<>(KEYS)));
      }
      List<String> values = new ArrayList<>();
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        values.add(scalar(parser, key));
      } else {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          values.add(scalar(parser, key));
        }
      }
      entry.put(key, values);
    }
    return entry;
  }

  private static String scalar(JsonParser parser, String key) {
    JsonToken token = parser.currentToken();
    if (!token.isScalarValue() || token == JsonToken.VALUE_NULL || parser.getString().isEmpty()) {
      throw new IllegalArgumentException(key + " needs text");
    }
    return parser.getString();
  }

  private static Account account(Map<String, List<String>> entry) {
    boolean token = entry.containsKey("token");
    if (token == entry.containsKey("username") || token == entry.containsKey("password")) {
      throw new IllegalArgumentException("give either a token, or a username and a password");
    }
    return new Account(
        token ? "" : single(entry, "username"),
        Secret.of(single(entry, token ? "token" : "password")),
        rights(entry.getOrDefault("allow", List.of())),
        tenants(entry.getOrDefault("tenants", List.of("0:0"))));
  }

  private static String single(Map<String, List<String>> entry, String key) {
    List<String> values = entry.getOrDefault(key, List.of());
    if (values.size() != 1) {
      throw new IllegalArgumentException(key + " needs one value");
    }
    return values.getFirst();
  }

  private static Set<Access> rights(List<String> names) {
    if (names.isEmpty() || !Set.of("read", "write", "admin").containsAll(names)) {
      throw new IllegalArgumentException("allow must list some of read, write and admin");
    }
    return names.stream()
        .map(name -> Access.valueOf(name.toUpperCase(Locale.ROOT)))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Tenants tenants(List<String> names) {
    if (names.equals(List.of("*"))) {
      return Tenants.ALL;
    }
    if (names.isEmpty()) {
      throw new IllegalArgumentException("tenants must list some, or be \"*\"");
    }
    if (names.stream().anyMatch(name -> name.contains("*"))) {
      // A name may have one, but here it would be taken for a pattern.
      throw new IllegalArgumentException("tenants has no patterns, and \"*\" must stand alone");
    }
    return new Tenants(names.stream().map(Converters::tenant).toList());
  }
}
