package dev.cordwood.storage.block;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.token.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some thousand rows of one tenant, in any number of streams: the unit of a scan. A block is a
 * light handle that caches nothing. It is safe to share between threads, and works while its
 * snapshot is open. A method that meets damaged bytes throws {@code DamagedFileException}.
 */
public interface Block {
  Tenant tenant();

  int rows();

  /** The earliest and latest {@code _time}. */
  TimeRange timeRange();

  /** Whether the rows are ordered by stream, then time. Rows not yet flushed are as they came. */
  boolean isSorted();

  /**
   * The first row's place in its snapshot; the other rows follow it. Among rows with one stream and
   * one time, a lower place means an earlier arrival.
   */
  long position();

  /**
   * {@code _time}, {@code _stream_id}, {@code _stream}, then the others that any row has in {@link
   * Fields#ORDER}.
   */
  List<String> fieldNames();

  /**
   * Reads and decodes a field, which is all empty if no row has it. {@code _time} is always a
   * {@code NumberColumn}.
   */
  Column column(String field);

  /** What is known of a field without decoding it; null if no row has it. */
  @Nullable ColumnSummary summary(String field);

  /** False only if no value of the field has all these tokens. Decodes nothing. */
  boolean mayContain(String field, Tokens tokens);

  /** Where the rows are kept, for diagnostics: a file's path, or "memory". */
  String location();
}
