package org.unsaddle.io.internal.market;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.DenseSink;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.SparseSink;
import org.unsaddle.io.internal.Spool;
import org.unsaddle.io.internal.Transposer;
import org.unsaddle.io.internal.Words;

/**
 * Reads a Matrix Market file into rows. Entries come in any order, so they are spooled and then
 * gathered one band of rows at a time.
 */
public final class MarketReader {
  private static final int SMALLEST_BAND = 1 << 20;
  private static final int BANDS = 8;

  private final Source source;
  private final MarketEntries entries;
  private final Spool spool;
  private long spooled;
  private boolean warned;

  private MarketReader(Source source, MarketEntries entries, Spool spool) {
    this.source = source;
    this.entries = entries;
    this.spool = spool;
  }

  /** Reads an array as dense rows, and coordinates as sparse ones. */
  public static Rows read(Source source) throws IOException {
    MarketEntries entries = new MarketEntries(source);
    try (Spool spool = new Spool(source)) {
      MarketReader reader = new MarketReader(source, entries, spool);
      return entries.isArray() ? reader.readDense() : reader.readSparse();
    }
  }

  private Rows readDense() throws IOException {
    int rows = entries.rows();
    int columns = entries.columns();
    DenseSink.requireRoom(source, rows, columns, Float.BYTES);
    try (DenseSink sink = new DenseSink(source, columns)) {
      if (entries.isMirrored()) {
        spoolTriples();
        double[] dense = new double[columns];
        forEachRow(
            row -> {
              row.scatter(dense);
              sink.add(dense);
            });
      } else {
        entries.forEach((row, column, value) -> spool.add(value));
        spool.finish();
        Transposer.forEachRow(spool, rows, columns, column -> column, sink::add);
      }
      return sink.build();
    }
  }

  private Rows readSparse() throws IOException {
    if (entries.rows() - entries.stored() > Limits.EMPTY_ROWS) {
      throw source.error(
          "the header claims "
              + entries.size()
              + " with only "
              + Words.count(entries.stored(), "entry")
              + "; the limit is "
              + Words.number(Limits.EMPTY_ROWS)
              + " more rows than entries");
    }
    MemoryCheck.requireStorage(
        source,
        8.0 * entries.stored() + 8.0 * entries.rows(),
        "its " + Words.count(entries.stored(), "entry"));
    spoolTriples();
    try (SparseSink sink = new SparseSink(source)) {
      forEachRow(sink::add);
      return sink.build(entries.columns(), 0);
    }
  }

  private void spoolTriples() throws IOException {
    entries.forEach(
        (row, column, value) -> {
          spool.add(row);
          spool.add(column);
          spool.add(value);
          spooled++;
        });
    spool.finish();
  }

  private void forEachRow(Consumer<SparseRow> action) throws IOException {
    int[] counts = new int[entries.rows()];
    for (long k = 0; k < spooled; k++) {
      counts[(int) spool.next()]++;
      spool.next();
      spool.next();
    }
    long capacity = Math.min(1 << 28, Math.max(SMALLEST_BAND, spooled / BANDS));
    for (int first = 0; first < counts.length; ) {
      int end = first;
      int size = 0;
      for (; end < counts.length && (size == 0 || size + (long) counts[end] <= capacity); end++) {
        int count = counts[end];
        counts[end] = size;
        size += count;
      }
      gather(first, end, counts, size, action);
      first = end;
    }
  }

  /** Hands over a band of rows, given where in the band each starts. */
  private void gather(int first, int end, int[] next, int size, Consumer<SparseRow> action)
      throws IOException {
    int[] columns = new int[size];
    double[] values = new double[size];
    spool.rewind();
    for (long k = 0; k < spooled; k++) {
      int row = (int) spool.next();
      int column = (int) spool.next();
      double value = spool.next();
      if (row >= first && row < end) {
        columns[next[row]] = column;
        values[next[row]++] = value;
      }
    }
    SparseRow row = new SparseRow();
    int k = 0;
    for (int i = first; i < end; i++) {
      for (row.clear(); k < next[i]; k++) {
        row.add(columns[k], values[k]);
      }
      int repeated = row.sort();
      if (repeated >= 0) {
        noteRepeat(row, "entry (" + (i + 1) + ", " + (repeated + 1) + ")");
      }
      action.accept(row);
    }
  }

  private void noteRepeat(SparseRow row, String entry) {
    if (entries.usedBothTriangles()) {
      throw source.error(
          entry
              + " is given on both sides of the diagonal; symmetric storage holds one triangle,"
              + " so the banner should probably say general");
    }
    if (!Arrays.stream(row.values(), 0, row.size()).allMatch(Double::isFinite)) {
      throw source.error(entry + " is repeated, and the sum in its row is not finite");
    }
    if (!warned) {
      warned = true;
      source.warn(entry + " is repeated; repeated entries are summed");
    }
  }
}
