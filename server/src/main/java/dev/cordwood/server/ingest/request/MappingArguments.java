package dev.cordwood.server.ingest.request;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.storage.block.Tenant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the options of an ingestion request. An argument in the URL wins over its header. */
public final class MappingArguments {
  private MappingArguments() {}

  static RowMapping read(Exchange exchange, RowMapping defaults) {
    try {
      return new RowMapping(
          tenant(exchange, defaults.tenant()),
          list(exchange, "_time_field", "VL-Time-Field", defaults.timeFields()),
          messageFields(exchange, defaults),
          list(exchange, "_stream_fields", "VL-Stream-Fields", defaults.streamFields()),
          list(exchange, "ignore_fields", "VL-Ignore-Fields", defaults.ignoredFields()),
          list(exchange, "decolorize_fields", "VL-Decolorize-Fields", List.of()),
          extraFields(list(exchange, "extra_fields", "VL-Extra-Fields", List.of())),
          list(exchange, "preserve_json_keys", "VL-Preserve-JSON-Keys", defaults.preservedKeys()),
          bool(exchange, "debug", "VL-Debug", false));
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    }
  }

  private static List<String> messageFields(Exchange exchange, RowMapping defaults) {
    List<String> fields = new ArrayList<>(list(exchange, "_msg_field", "VL-Msg-Field", List.of()));
    fields.addAll(defaults.messageFields());
    return List.copyOf(fields);
  }

  /** Some clients always send zeros, which must not override a protocol's own tenant. */
  private static Tenant tenant(Exchange exchange, Tenant ofProtocol) {
    boolean named =
        exchange.hasOrganisation()
            || !(exchange.header("AccountID") + exchange.header("ProjectID"))
                .replace("0", "")
                .isEmpty();
    return (named || ofProtocol.equals(Tenant.DEFAULT))
        ? exchange.tenant()
        : exchange.tenants().require(ofProtocol);
  }

  public static String text(Exchange exchange, String argument, String header, String otherwise) {
    String value = exchange.urlArguments().get(argument);
    value = value.isEmpty() ? exchange.header(header) : value;
    return value.isEmpty() ? otherwise : value;
  }

  public static boolean bool(Exchange exchange, String argument, String header, boolean otherwise) {
    String value = text(exchange, argument, header, "");
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "" -> otherwise;
      case "1", "t", "true" -> true;
      case "0", "f", "false" -> false;
      default ->
          throw new HttpError(400, argument + " must be 1 or 0, not " + Refusal.excerpt(value));
    };
  }

  private static List<String> list(
      Exchange exchange, String argument, String header, List<String> otherwise) {
    List<String> items = split(exchange.urlArguments().all(argument));
    items = items.isEmpty() ? split(exchange.headers(header)) : items;
    return items.isEmpty() ? otherwise : items;
  }

  private static List<String> split(List<String> values) {
    List<String> items = new ArrayList<>();
    for (String value : values) {
      for (String item : value.split(",", -1)) {
        if (!item.isBlank()) {
          items.add(item.strip());
        }
      }
    }
    return List.copyOf(items);
  }

  private static Map<String, String> extraFields(List<String> items) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (String item : items) {
      int equals = item.indexOf('=');
      if (equals <= 0 || equals == item.length() - 1) {
        throw new HttpError(
            400, "each of extra_fields must be name=value, not " + Refusal.excerpt(item));
      }
      fields.put(item.substring(0, equals), item.substring(equals + 1));
    }
    return fields;
  }
}
