package dev.cordwood.server.ingest.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The roles of the field names that a sender has used. */
final class FieldRoles {
  private static final int MAX_NAMES = 2048;
  private static final int MAX_NAME_BYTES = 64 << 10;

  private final RowMapping mapping;
  private final BytesTable names = new BytesTable();
  private final List<FieldRole> roles = new ArrayList<>();

  /** Stands before the first field of every row. */
  final FieldRole start;

  final FieldRole message;
  final FieldRole time;
  final FieldRole stream;
  final FieldRole[] timeFields;
  final FieldRole[] messageFields;

  /** In the order of their names, as a stream spells them. */
  final FieldRole[] streamFields;

  final FieldRole[] extraFields;
  final byte[][] extraValues;

  FieldRoles(RowMapping mapping) {
    this.mapping = mapping;
    start = new FieldRole("", mapping);
    message = named(Fields.MESSAGE);
    time = named(Fields.TIME);
    stream = named(Fields.STREAM);
    timeFields =
        mapping.timeFields().isEmpty() ? new FieldRole[] {time} : named(mapping.timeFields());
    messageFields = named(mapping.messageFields());
    Set<FieldRole> labels = new TreeSet<>(FieldRole.BY_NAME);
    Collections.addAll(labels, named(mapping.streamFields()));
    streamFields = labels.toArray(new FieldRole[0]);
    extraFields = named(mapping.extraFields().keySet());
    extraValues = new byte[extraFields.length][];
    int extra = 0;
    for (String value : mapping.extraFields().values()) {
      extraValues[extra++] = value.getBytes(UTF_8);
    }
  }

  private FieldRole[] named(Collection<String> fieldNames) {
    FieldRole[] found = new FieldRole[fieldNames.size()];
    int count = 0;
    for (String name : fieldNames) {
      found[count++] = named(name);
    }
    return found;
  }

  private FieldRole named(String name) {
    byte[] bytes = name.getBytes(UTF_8);
    return named(bytes, 0, bytes.length);
  }

  /**
   * Rows mostly repeat the order of their fields, so one comparison mostly finds the role.
   *
   * @param list a number above zero that no other list of fields has had
   */
  FieldRole after(FieldRole previous, FieldList fields, long list, long name) {
    FieldRole role = previous.next;
    if (role != null && role.keptName == name && role.keptIn == list) {
      return role;
    }
    role = previous.otherNext;
    if (role != null && role.keptName == name && role.keptIn == list) {
      return role;
    }
    return afterBySpelling(previous, fields, list, name);
  }

  private FieldRole afterBySpelling(FieldRole previous, FieldList fields, long list, long name) {
    FieldRole role = previous.next;
    if (role == null || !fields.spells(name, role.name)) {
      role = named(fields.bytes(name), FieldList.from(name), FieldList.to(name));
      previous.otherNext = previous.next;
      previous.next = role;
    }
    if (fields.isKept(name)) {
      role.keptName = name;
      role.keptIn = list;
    }
    return role;
  }

  FieldRole named(byte[] name, int from, int to) {
    if (from == to) {
      return named(Fields.MESSAGE);
    }
    int id = names.find(name, from, to);
    if (id >= 0) {
      return roles.get(id);
    }
    // Names that differ only in malformed UTF-8 are one field in storage, and so here.
    FieldRole role = new FieldRole(new String(name, from, to - from, UTF_8), mapping);
    id = names.add(role.name, 0, role.name.length);
    if (id == roles.size()) {
      roles.add(role);
    }
    return roles.get(id);
  }

  /** Whether it is time to start afresh, since a sender may never stop making up names. */
  boolean isOvergrown(int fieldsPerRow) {
    return names.size() > MAX_NAMES + fieldsPerRow
        || names.offsets()[names.size()] > MAX_NAME_BYTES + 64L * fieldsPerRow;
  }
}
