package dev.cordwood.storage;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.Manifest;
import dev.cordwood.storage.part.BlockAssembler;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartInspection;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.wal.LogReplay;
import dev.cordwood.storage.wal.Loss;
import dev.cordwood.storage.write.FreeSpace;
import dev.cordwood.storage.write.WritePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of reading every byte of a data folder that no server is using.
 *
 * @param intactRows the rows that are whole, which a repair keeps
 * @param findings none if the folder is sound
 */
public record FolderCheck(int parts, long intactRows, List<Finding> findings) {

  /**
   * One damaged file.
   *
   * @param lost what cannot be saved, in words; nothing if the file can be made anew
   */
  public record Finding(Path file, String flaw, List<String> lost) {}

  /** Checks the folder and changes nothing. */
  public static FolderCheck verify(Path path) throws IOException {
    return run(path, StorageOptions.defaults(), false);
  }

  /**
   * Checks the folder, rewrites each damaged part from its intact blocks and accepts the loss of
   * the rest. Damaged files are kept in the folder {@code set-aside}.
   */
  public static FolderCheck repair(Path path) throws IOException {
    return run(path, StorageOptions.defaults(), true);
  }

  static FolderCheck run(Path path, StorageOptions options, boolean repair) throws IOException {
    DataFolder folder = new DataFolder(options.disk, path);
    try (Closeable _ = FolderClaim.claimExisting(folder)) {
      List<Finding> findings = new ArrayList<>();
      folder
          .manifest()
          .damaged()
          .forEach(
              file ->
                  findings.add(
                      new Finding(file, "it is missing or its checksum is wrong", List.of())));
      Manifest manifest = folder.manifest().read();
      if (manifest == null && findings.isEmpty()) {
        findings.add(new Finding(folder.manifest().path(), "it is missing", List.of()));
      }
      if (repair) {
        try (Catalog catalog = new Catalog(folder)) {
          FolderCheck check = inspect(folder, catalog.manifest(), findings);
          mend(catalog, check.findings, options);
          return check;
        }
      }
      // Without a manifest, only a repair can work out which parts count.
      return manifest == null
          ? new FolderCheck(0, 0, findings)
          : inspect(folder, manifest, findings);
    }
  }

  private static FolderCheck inspect(DataFolder folder, Manifest manifest, List<Finding> findings)
      throws IOException {
    LogReplay replay = LogReplay.read(folder.disk(), folder.log(), manifest.covered());
    for (Loss loss :
        Stream.concat(manifest.losses().stream(), replay.losses().stream()).distinct().toList()) {
      findings.add(
          new Finding(
              folder.log().resolve(loss.segment()),
              "a record that had been synced is unreadable",
              List.of(loss.describe())));
    }
    long rows =
        replay
            .deliveries()
            .flatMap(each -> each.batches().stream())
            .mapToLong(RowBatch::rows)
            .sum();
    for (PartInfo part : manifest.parts()) {
      PartInspection inspection =
          PartInspection.run(folder.disk(), folder.parts(), part, (_, _) -> {});
      rows += inspection.intactRows();
      if (!inspection.flaws().isEmpty()) {
        findings.add(
            new Finding(
                folder.pathOf(part),
                inspection.flaws().getFirst(),
                describeLoss(part, inspection)));
      }
    }
    return new FolderCheck(manifest.parts().size(), rows, findings);
  }

  private static List<String> describeLoss(PartInfo part, PartInspection inspection) {
    List<String> lost = new ArrayList<>();
    if (part.rows() == 0) {
      lost.add("an unknown number of rows, " + part.timeRange().describe());
    } else if (inspection.intactRows() < part.rows()) {
      lost.add(
          (part.rows() - inspection.intactRows())
              + " of its "
              + part.rows()
              + " rows, "
              + part.timeRange().describe());
    }
    inspection.lostBlocks().forEach(block -> lost.add("among them " + block));
    return lost;
  }

  private static void mend(Catalog catalog, List<Finding> findings, StorageOptions options)
      throws IOException {
    DataFolder folder = catalog.folder();
    for (PartInfo part : catalog.parts()) {
      if (findings.stream().anyMatch(finding -> finding.file.equals(folder.pathOf(part)))) {
        folder.keepAside(folder.pathOf(part));
        catalog.commitReplacement(List.of(part), salvage(catalog, part, options));
      }
    }
    // Flushing empties the log, so that its losses are not found again.
    new WritePath(catalog, options.writeLimits(), new FreeSpace(folder, 0), () -> {}).close();
    catalog.change(manifest -> manifest.withLosses(List.of()));
  }

  private static List<PartInfo> salvage(Catalog catalog, PartInfo part, StorageOptions options)
      throws IOException {
    try (PartWriter output = catalog.newPart(part.day())) {
      BlockAssembler blocks = new BlockAssembler(output, options.blockRows, () -> {});
      PartInspection inspection =
          PartInspection.run(
              catalog.folder().disk(),
              catalog.folder().parts(),
              part,
              (tenant, rows) -> {
                for (int row = 0; row < rows.times().length; row++) {
                  blocks.add(tenant, rows, row);
                }
                blocks.endBlock();
              });
      return inspection.intactRows() == 0 ? List.of() : List.of(output.finish(part.origin()));
    }
  }
}
