package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.storage.block.Tenant;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.TypeConversionException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** The flags of one transport. Each has a value for every address, or a single one for them all. */
record ListenerFlags(
    String transport,
    List<String> addresses,
    List<String> tenants,
    List<String> compressions,
    List<String> streamFields,
    List<String> ignoredFields,
    List<String> decolorizedFields,
    List<String> extraFields,
    List<Boolean> localTimes,
    List<Boolean> remoteAddresses) {

  private static final List<String> STREAM_FIELDS =
      List.of(
          "hostname",
          "app_name",
          "proc_id",
          "cef.device_vendor",
          "cef.device_product",
          "cef.device_event_class_id");

  static <T> T at(List<T> values, int listener, T otherwise) {
    int index = values.size() == 1 ? 0 : listener;
    return index < values.size() ? values.get(index) : otherwise;
  }

  ListenerSettings settings(int listener, Clock clock) {
    String compression = at(compressions, listener, "");
    if (!Set.of("", "none", "gzip", "zstd", "deflate").contains(compression)) {
      throw wrong("compressMethod", "none, gzip, zstd or deflate", compression);
    }
    return new ListenerSettings(
        transport,
        addresses.get(listener),
        mapping(listener),
        compression.equals("none") ? "" : compression,
        at(localTimes, listener, false),
        at(remoteAddresses, listener, false),
        clock);
  }

  private RowMapping mapping(int listener) {
    List<String> stream = names("streamFields", at(streamFields, listener, ""));
    try {
      return new RowMapping(
          tenant(at(tenants, listener, "")),
          List.of(),
          List.of("message"),
          stream.isEmpty() ? STREAM_FIELDS : stream,
          names("ignoreFields", at(ignoredFields, listener, "")),
          names("decolorizeFields", at(decolorizedFields, listener, "")),
          pairs(at(extraFields, listener, "")),
          List.of(),
          false);
    } catch (IllegalArgumentException e) {
      throw new StartException("syslog on " + addresses.get(listener) + ": " + e.getMessage());
    }
  }

  private Tenant tenant(String text) {
    try {
      return text.isEmpty() ? Tenant.DEFAULT : Converters.tenant(text);
    } catch (TypeConversionException _) {
      throw wrong("tenantID", "AccountID:ProjectID in numbers, or a name", text);
    }
  }

  private List<String> names(String flag, String json) {
    try {
      return json.isEmpty()
          ? List.of()
          : List.copyOf(JsonMapper.shared().readValue(json, new TypeReference<List<String>>() {}));
    } catch (JacksonException _) {
      throw wrong(flag, "a JSON array such as [\"hostname\",\"app_name\"]", json);
    }
  }

  private Map<String, String> pairs(String json) {
    try {
      return json.isEmpty()
          ? Map.of()
          : Map.copyOf(
              JsonMapper.shared().readValue(json, new TypeReference<Map<String, String>>() {}));
    } catch (JacksonException _) {
      throw wrong("extraFields", "a JSON object such as {\"site\":\"north\"}", json);
    }
  }

  private StartException wrong(String flag, String expected, String found) {
    return new StartException(
        "-syslog.%s.%s must be %s, not %s"
            .formatted(flag, transport, expected, Refusal.excerpt(found)));
  }
}
