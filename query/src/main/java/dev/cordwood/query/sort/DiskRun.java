package dev.cordwood.query.sort;

import dev.cordwood.query.exec.SpillFile;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorted entries in the query's scratch file. It is written a page at a time, then read at will.
 */
final class DiskRun {
  private static final int PAGE_BYTES = 32 << 10;

  private final SpillFile file;
  private final List<SpillFile.Page> pages = new ArrayList<>();

  DiskRun(SpillFile file) {
    this.file = file;
  }

  /** Writes a page of the entries. False once they have ended. */
  boolean writePage(Entries entries) {
    ByteBuilder page = new ByteBuilder(PAGE_BYTES);
    byte[] entry;
    do {
      entry = entries.next();
      if (entry != null) {
        page.appendSized(entry, 0, entry.length);
      }
    } while (entry != null && page.length() < PAGE_BYTES);
    if (page.length() > 0) {
      pages.add(file.write(page));
    }
    return entry != null;
  }

  Entries open() {
    Iterator<SpillFile.Page> unread = pages.iterator();
    return new Entries() {
      private ByteReader page = new ByteReader(new byte[0]);

      @Override
      public byte @Nullable [] next() {
        if (page.remaining() == 0) {
          if (!unread.hasNext()) {
            return null;
          }
          page = file.read(unread.next());
        }
        return page.readSizedBytes();
      }
    };
  }
}
