package dev.cordwood.server.ingest.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.ProtobufMessage;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds typed values as fields, as JSON's are added: maps with dotted names, arrays as JSON text.
 */
final class AttributeFlattener {
  // Every field of a map repeats its name, so under a very long name the map stays text.
  private static final int MAX_PREFIX_BYTES = 512;

  private final FieldList fields;
  private final ByteBuilder out;
  private final IngestLimits limits;
  private final List<String> preservedKeys;
  private @Nullable Refusal refusal;

  AttributeFlattener(FieldList fields, IngestLimits limits, List<String> preservedKeys) {
    this.fields = fields;
    this.out = fields.buffer();
    this.limits = limits;
    this.preservedKeys = preservedKeys;
  }

  /** The limit that a value has broken since the last call, or else {@code earlier}. */
  @Nullable Refusal takeRefusal(@Nullable Refusal earlier) {
    Refusal taken = refusal == null ? earlier : refusal;
    refusal = null;
    return taken;
  }

  /** Adds a KeyValue, with its key after the parent's name if that is not empty. */
  void addPair(long parent, ProtobufMessage pair, int depth) throws BadBodyException {
    if (fields.size() > limits.fields() || !mayEnter(0)) {
      return;
    }
    long name = pair.next(Schema.PAIR_KEY) ? pair.span() : 0;
    ProtobufMessage value = pair.again();
    if (FieldList.length(name) == 0 || !value.next(Schema.PAIR_VALUE)) {
      return;
    }
    if (FieldList.length(parent) > 0) {
      int start = out.length();
      append(parent);
      out.append('.');
      append(name);
      name = fields.spanSince(start);
    }
    int size = fields.size();
    addValue(name, value.message(), depth);
    if (fields.size() == size && FieldList.length(parent) > 0) {
      out.setLength(FieldList.from(name));
    }
  }

  /** Adds an AnyValue. The empty name is the message's. */
  void addValue(long name, ProtobufMessage value, int depth) throws BadBodyException {
    if (!moveToContent(value)) {
      return;
    }
    if (value.field() == Schema.VALUE_STRING) {
      fields.add(name, value.span());
    } else if (value.field() == Schema.VALUE_MAP && !staysText(name)) {
      for (ProtobufMessage map = value.message(); mayEnter(depth) && map.next(Schema.LIST_ITEM); ) {
        addPair(name, map.message(), depth + 1);
      }
    } else {
      int start = out.length();
      appendContent(value, false, depth);
      fields.add(name, fields.spanSince(start));
    }
  }

  private static boolean moveToContent(ProtobufMessage value) throws BadBodyException {
    while (value.next()) {
      if (value.field() <= Schema.VALUE_BYTES) {
        return true;
      }
    }
    return false;
  }

  private boolean mayEnter(int depth) {
    if (refusal == null && depth >= limits.depth()) {
      refusal = limits.tooDeep();
    } else if (refusal == null && out.length() > 2L * limits.lineBytes()) {
      refusal = limits.tooLong();
    }
    return refusal == null;
  }

  private boolean staysText(long name) {
    return FieldList.length(name) > MAX_PREFIX_BYTES
        || (!preservedKeys.isEmpty() && preservedKeys.contains(fields.text(name)));
  }

  private void appendContent(ProtobufMessage value, boolean inJson, int depth)
      throws BadBodyException {
    switch (value.field()) {
      case Schema.VALUE_STRING -> appendQuoted(value.span());
      case Schema.VALUE_BOOLEAN -> out.append(value.number() == 0 ? "false" : "true");
      case Schema.VALUE_INTEGER -> Digits.append(value.number(), out);
      case Schema.VALUE_DOUBLE -> {
        double number = Double.longBitsToDouble(value.number());
        appendText(spell(number), inJson && !Double.isFinite(number));
      }
      case Schema.VALUE_BYTES -> {
        long span = value.span();
        byte[] bytes =
            Arrays.copyOfRange(fields.bytes(span), FieldList.from(span), FieldList.to(span));
        appendText(new String(Base64.getEncoder().encode(bytes), UTF_8), inJson);
      }
      default -> appendList(value.message(), value.field() == Schema.VALUE_MAP, depth);
    }
  }

  private void appendList(ProtobufMessage list, boolean map, int depth) throws BadBodyException {
    int start = out.length();
    out.append(map ? '{' : '[');
    while (mayEnter(depth) && list.next(Schema.LIST_ITEM)) {
      if (out.length() > start + 1) {
        out.append(',');
      }
      ProtobufMessage item = list.message();
      if (map) {
        appendQuoted(item.next(Schema.PAIR_KEY) ? item.span() : 0);
        out.append(':');
        item = item.again();
        item = item.next(Schema.PAIR_VALUE) ? item.message() : item;
      }
      if (moveToContent(item)) {
        appendContent(item, true, depth + 1);
      } else {
        out.append("null");
      }
    }
    out.append(map ? '}' : ']');
  }

  private static String spell(double number) {
    if (Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return Double.isNaN(number) ? "NaN" : number > 0 ? "+Inf" : "-Inf";
  }

  private void appendText(String text, boolean quoted) {
    if (quoted) {
      JsonText.appendQuoted(text, out);
    } else {
      out.append(text);
    }
  }

  private void appendQuoted(long span) {
    JsonText.appendQuoted(fields.bytes(span), FieldList.from(span), FieldList.to(span), out);
  }

  private void append(long span) {
    out.append(fields.bytes(span), FieldList.from(span), FieldList.to(span));
  }
}
