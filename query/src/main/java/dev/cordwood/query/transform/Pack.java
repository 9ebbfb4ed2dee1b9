package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** {@code pack_json} and {@code pack_logfmt}. */
final class Pack {
  private final Pipe.Pack pipe;
  private final Set<String> listed = new HashSet<>();
  private final Allowance allowance;
  private final boolean json;

  /** A field, with all that is written before its value. */
  private record Entry(byte[] key, Column column, boolean evenIfEmpty) {}

  private Pack(Pipe.Pack pipe, List<Pipe> earlier, Allowance allowance) {
    this.pipe = pipe;
    this.allowance = allowance;
    this.json = pipe.packing() == Pipe.Packing.JSON;
    // Logfmt shows an empty value only if the query listed its field. Which other fields a batch
    // has depends on the rows that happen to be stored nearby.
    for (Pipe before : earlier) {
      if (!json && before instanceof Pipe.Keep(List<FieldPattern> kept)) {
        kept.stream().filter(each -> !each.prefix()).forEach(each -> listed.add(each.name()));
      }
    }
  }

  static Rewrite of(Pipe.Pack pipe, List<Pipe> earlier, Allowance allowance) {
    return Rewrite.of(pipe.as(), new Pack(pipe, earlier, allowance)::column);
  }

  private Column column(Batch batch) {
    List<String> present = batch.fieldNames();
    List<Entry> entries = new ArrayList<>();
    for (String name :
        pipe.fields().contains(FieldPattern.ALL) ? present : batch.fieldNames(pipe.fields())) {
      Column column = batch.column(name);
      boolean evenIfEmpty = listed.contains(name) && present.contains(name);
      if (evenIfEmpty || !Blend.isAbsent(column)) {
        entries.add(new Entry(key(name), column, evenIfEmpty));
      }
    }
    Entry[] fields = entries.toArray(Entry[]::new);
    Slice value = new Slice();
    return Compute.text(
        batch,
        entries.stream().map(Entry::column).toList(),
        allowance,
        (row, out) -> append(fields, row, value, out));
  }

  private byte[] key(String name) {
    ByteBuilder key = new ByteBuilder();
    if (json) {
      JsonText.appendEmbedded(Slice.of(name), key);
    } else {
      key.append(name);
    }
    key.append(json ? ':' : '=');
    return key.toArray();
  }

  private void append(Entry[] fields, int row, Slice value, ByteBuilder out) {
    if (json) {
      out.append('{');
    }
    int start = out.length();
    for (Entry field : fields) {
      field.column.read(row, value);
      if (value.isEmpty() && !field.evenIfEmpty) {
        continue;
      }
      if (out.length() > start) {
        out.append(json ? ',' : ' ');
      }
      out.append(field.key);
      if (json || needsQuotes(value)) {
        JsonText.appendEmbedded(value, out);
      } else {
        out.append(value);
      }
      allowance.checkValue(out, start);
    }
    if (json) {
      out.append('}');
    }
  }

  private static boolean needsQuotes(Slice value) {
    byte[] bytes = value.bytes();
    for (int at = value.from(); at < value.to(); at++) {
      if ((bytes[at] & 0xff) <= ' ' || bytes[at] == '"' || bytes[at] == '\\') {
        return true;
      }
    }
    return false;
  }
}
