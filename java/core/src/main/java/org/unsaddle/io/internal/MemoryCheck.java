package org.unsaddle.io.internal;

import org.unsaddle.data.Labels;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.memory.MemoryBudget;

/** Refuses data that cannot fit: from a header's claim, or from how fast it grows while read. */
public final class MemoryCheck {
  /** Needs below this are not worth asking the system about. */
  static final long NEGLIGIBLE = 4 << 20;

  /** The start of a file may be unlike the rest, so a forecast must be this far over. */
  private static final double FORECAST_MARGIN = 1.25;

  private final Source source;
  private final boolean heap;
  private long nextCheck = NEGLIGIBLE;

  private MemoryCheck(Source source, boolean heap) {
    this.source = source;
    this.heap = heap;
  }

  /** Watches rows as they are stored. */
  public static MemoryCheck ofStorage(Source source) {
    return new MemoryCheck(source, false);
  }

  /** Watches something that grows on the Java heap. */
  public static MemoryCheck ofHeap(Source source) {
    return new MemoryCheck(source, true);
  }

  /** Refuses a source if so many bytes of rows cannot be stored. */
  public static void requireStorage(Source source, double bytes, String what) {
    ofStorage(source).require(bytes, 0, 1, what);
  }

  /** Refuses a source if the Java heap lacks so many bytes. */
  public static void requireHeap(Source source, double bytes, String what) {
    ofHeap(source).require(bytes, 0, 1, what);
  }

  /** Notes how much is held so far, and now and then forecasts the need of the whole file. */
  public void grewTo(long bytes) {
    if (bytes < nextCheck) {
      return;
    }
    nextCheck = bytes + Math.max(NEGLIGIBLE, bytes / 64);
    require(nextCheck, bytes, 1, "the part read so far");
    require(
        bytes / source.fraction(),
        bytes,
        FORECAST_MARGIN,
        "its data, judged by the part read so far,");
  }

  private void require(double needed, long held, double margin, String what) {
    if (needed < NEGLIGIBLE || needed <= margin * (held + left())) {
      return;
    }
    System.gc(); // Garbage on the heap counts as used until it is collected.
    long left = left();
    if (needed > margin * (held + left)) {
      boolean onHeap = heap || source.settings().backend == Backend.JAVA;
      throw source.error(
          what
              + " would need "
              + Words.bytes(needed)
              + " of memory, and there is "
              + Words.bytes(held + left)
              + (onHeap ? " in the Java heap" + Source.HEAP_ADVICE : ""));
    }
  }

  private long left() {
    return heap ? MemoryBudget.heap() : MemoryBudget.forData(source.settings().backend);
  }

  /** An array for a source's numbers, if there is room for one. */
  public static double[] newVector(Source source, long length) {
    if (length > Limits.COLUMNS) {
      throw source.error(
          "it holds "
              + Words.count(length, "number")
              + ", and the limit for a vector is "
              + Words.number(Limits.COLUMNS));
    }
    // One array has to fit in one generation of the heap, so ask for twice its size.
    requireHeap(source, 2.0 * Double.BYTES * length, "its " + Words.count(length, "number"));
    return new double[(int) length];
  }

  /** Makes labels of numbers, if there is room for the copies that building them takes. */
  public static Labels newLabels(Source source, double[] values) {
    requireLabels(source, values.length);
    return Labels.of(values);
  }

  /** Checks that the heap has room for so many labels. */
  public static void requireLabels(Source source, long count) {
    requireHeap(source, 4.0 * Double.BYTES * count, "its " + Words.count(count, "label"));
  }
}
