package dev.cordwood.query.label;

import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Derives {@code service_name} from a stream's labels. */
public final class ServiceNames {
  public static final String UNKNOWN = "unknown_service";

  /** The first of these that a stream has names its service. */
  public static final List<String> SOURCES =
      List.of(
          LabelNames.SERVICE,
          "service",
          "app",
          "application",
          "app_name",
          "name",
          "app_kubernetes_io_name",
          "container",
          "container_name",
          "k8s_container_name",
          "component",
          "workload",
          "job",
          "k8s_job_name");

  private static final Map<String, Integer> RANKS =
      SOURCES.stream().collect(Collectors.toMap(source -> source, SOURCES::indexOf));

  private ServiceNames() {}

  /** The service of a stream, whose fields count only if they are {@code visible}. */
  public static String of(Slice stream, Predicate<String> visible) {
    String name = UNKNOWN;
    int best = SOURCES.size();
    StreamLabels labels = new StreamLabels();
    for (labels.reset(stream); labels.next(); ) {
      String field = labels.name().toString();
      int rank = RANKS.getOrDefault(LabelNames.of(field), best);
      if (rank < best && visible.test(field)) {
        best = rank;
        name = labels.value().toString();
      }
    }
    return name;
  }

  static Column column(Column streams, Predicate<String> visible) {
    if (streams instanceof DictionaryColumn(char[] codes, Column entries, int size)) {
      return new DictionaryColumn(codes, column(entries, visible), size);
    }
    int count = streams instanceof ConstantColumn ? 1 : streams.size();
    TextColumnBuilder names = new TextColumnBuilder();
    Slice stream = new Slice();
    for (int row = 0; row < count; row++) {
      streams.read(row, stream);
      names.add(of(stream, visible));
    }
    return count == 1 ? ConstantColumn.of(names.build().string(0), streams.size()) : names.build();
  }
}
