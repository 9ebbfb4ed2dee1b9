package dev.cordwood.server.ingest.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.AnsiColors;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.time.Clock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link RowMapping} to one row after another. Of a repeated name the last value counts,
 * though the stream keeps the value that a label came with.
 */
final class MappedRow {
  private static final long ABSENT = 0;

  private final RowMapping mapping;
  private final byte[] defaultMessage;
  private final TimeReader times;
  private final FieldList exportedLabels = new FieldList();
  private final StreamText streamText = new StreamText();
  private final Slice stream = new Slice();

  private FieldRoles roles;
  private FieldList fields = exportedLabels;
  private FieldRole[] listed = new FieldRole[32];
  private int listedCount;
  private FieldRole[] labels = new FieldRole[8];
  private int labelCount;
  private boolean fillsMessage = true;
  private long list;
  private long row;
  private long time;
  private long bytes;

  MappedRow(RowMapping mapping, String defaultMessage, Clock clock) {
    this.mapping = mapping;
    this.defaultMessage = defaultMessage.getBytes(UTF_8);
    this.times = new TimeReader(clock);
    this.roles = new FieldRoles(mapping);
  }

  void keepEmptyMessages() {
    fillsMessage = false;
  }

  /** Takes the next row, as {@link RowSink#add(FieldList, int, long, long)} describes it. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable Refusal map(FieldList rowFields, int leadingLabels, long givenTime) {
    if (roles.isOvergrown(listedCount)) {
      roles = new FieldRoles(mapping);
    }
    if (fields != rowFields) {
      fields = rowFields;
      list++;
    }
    row++;
    listedCount = 0;
    labelCount = 0;
    collect(leadingLabels);
    Refusal refusal = takeTime(givenTime);
    boolean exported = roles.stream.row == row && givenTime == RowSink.TIME_IN_FIELDS;
    if (refusal == null && exported && roles.streamFields.length == 0) {
      refusal = takeExportedStream();
    }
    if (refusal != null) {
      return refusal;
    }
    if (fillsMessage) {
      takeMessage();
    }
    edit();
    spellStream();
    return null;
  }

  private void collect(int leadingLabels) {
    FieldRole role = roles.start;
    for (int field = 0; field < fields.size(); field++) {
      long name = fields.name(field);
      long value = fields.value(field);
      role = roles.after(role, fields, list, name);
      if (FieldList.length(value) > 0) {
        put(role, value);
        if (field < leadingLabels) {
          markLabel(role, value);
        }
      }
    }
  }

  private void put(FieldRole role, long value) {
    role.row = row;
    role.value = value;
    if (role.listedRow != row) {
      role.listedRow = row;
      if (listedCount == listed.length) {
        listed = Arrays.copyOf(listed, 2 * listedCount);
      }
      listed[listedCount++] = role;
    }
  }

  private void markLabel(FieldRole role, long value) {
    role.labelValue = value;
    if (role.labelRow != row) {
      role.labelRow = row;
      if (labelCount == labels.length) {
        labels = Arrays.copyOf(labels, 2 * labelCount);
      }
      labels[labelCount++] = role;
    }
  }

  private @Nullable FieldRole firstPresent(FieldRole[] candidates) {
    for (FieldRole role : candidates) {
      if (role.row == row) {
        return role;
      }
    }
    return null;
  }

  private @Nullable Refusal takeTime(long givenTime) {
    time = givenTime;
    if (givenTime != RowSink.TIME_IN_FIELDS) {
      return null;
    }
    FieldRole source = firstPresent(roles.timeFields);
    if (source == null) {
      // A _time that was not asked for still beats the clock, if it can be read.
      time = roles.time.row == row ? readTime(roles.time.value) : TimeReader.INVALID;
      time = time == TimeReader.INVALID ? times.now() : time;
      return null;
    }
    source.row = ABSENT;
    long value = source.value;
    time = readTime(value);
    if (time != TimeReader.INVALID) {
      return null;
    }
    return new Refusal(
        Refusal.Reason.INVALID_TIMESTAMP,
        "the time %s in the field %s %s"
            .formatted(
                Refusal.excerpt(fields.bytes(value), FieldList.from(value), FieldList.to(value)),
                Refusal.excerpt(source.name, 0, source.name.length),
                TimeReader.explain(fields.text(value))));
  }

  private long readTime(long value) {
    return times.read(fields.bytes(value), FieldList.from(value), FieldList.to(value));
  }

  /** A row that a query gave out names its stream fields in {@code _stream}. */
  private @Nullable Refusal takeExportedStream() {
    long value = roles.stream.value;
    byte[] text = fields.bytes(value);
    exportedLabels.clear();
    if (!LabelText.parse(text, FieldList.from(value), FieldList.to(value), exportedLabels)) {
      return Refusal.malformed(
          "_stream must look like {app=\"cart\"}, not "
              + Refusal.excerpt(text, FieldList.from(value), FieldList.to(value)));
    }
    exportedLabels.forEach(this::putExportedLabel);
    return null;
  }

  private void putExportedLabel(
      byte[] name, int nameFrom, int nameTo, byte[] value, int from, int to) {
    FieldRole role = roles.named(name, nameFrom, nameTo);
    long copy = fields.copy(value, from, to);
    if (role.row != row) {
      put(role, copy);
    }
    markLabel(role, copy);
  }

  /** A row that has a message keeps it, and the field that would have replaced it. */
  private void takeMessage() {
    FieldRole source = roles.message.row == row ? null : firstPresent(roles.messageFields);
    if (source != null) {
      source.row = ABSENT;
      put(roles.message, source.value);
    }
  }

  private void edit() {
    bytes = 0;
    for (int i = 0; i < listedCount; i++) {
      FieldRole role = listed[i];
      if (role.decolorized) {
        role.value = AnsiColors.strip(fields, role.value);
        role.labelValue = role.labelRow == row ? AnsiColors.strip(fields, role.labelValue) : 0;
      }
      if (role.ignored || FieldList.length(role.value) == 0) {
        role.row = ABSENT;
      }
      bytes += role.name.length + FieldList.length(role.value);
    }
    for (int i = 0; i < roles.extraFields.length; i++) {
      put(roles.extraFields[i], fields.copy(roles.extraValues[i]));
      roles.extraFields[i].labelValue = roles.extraFields[i].value;
    }
    if (fillsMessage && roles.message.row != row) {
      put(roles.message, fields.copy(defaultMessage));
    }
  }

  private void spellStream() {
    boolean chosen = roles.streamFields.length > 0;
    FieldRole[] candidates = chosen ? roles.streamFields : labels;
    int count = chosen ? candidates.length : labelCount;
    if (!chosen) {
      Arrays.sort(labels, 0, labelCount, FieldRole.BY_NAME);
    }
    streamText.clear();

    for (int i = 0; i < count; i++) {
      FieldRole role = candidates[i];
      long value = chosen ? role.value : role.labelValue;
      if (role.row == row && FieldList.length(value) > 0) {
        streamText.add(
            role.opening(), fields.bytes(value), FieldList.from(value), FieldList.to(value));
      }
    }
    streamText.finish(stream);
  }

  long time() {
    return time;
  }

  Slice stream() {
    return stream;
  }

  /** The size of the names and values that the sender gave. */
  long bytes() {
    return bytes;
  }

  /**
   * Adds the row to a batch, which has a number of its own, and returns how many of its fields are
   * new to that batch.
   */
  int writeTo(RowBatchBuilder builder, long batch) {
    int newFields = 0;
    builder.setStream(stream);
    for (int i = 0; i < listedCount; i++) {
      FieldRole role = listed[i];
      if (role.row == row) {
        if (role.batch != batch) {
          role.batch = batch;
          role.field = builder.field(role.name, 0, role.name.length);
          newFields++;
        }
        long value = role.value;
        builder.set(role.field, fields.bytes(value), FieldList.from(value), FieldList.to(value));
      }
    }
    builder.endRow(time);
    return newFields;
  }

  void forEachField(FieldList.Visitor visitor) {
    for (int i = 0; i < listedCount; i++) {
      FieldRole role = listed[i];
      long value = role.value;
      if (role.row == row) {
        visitor.field(
            role.name,
            0,
            role.name.length,
            fields.bytes(value),
            FieldList.from(value),
            FieldList.to(value));
      }
    }
  }
}
