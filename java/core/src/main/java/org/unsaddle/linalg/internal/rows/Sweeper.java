package org.unsaddle.linalg.internal.rows;

import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.dense.Loops;
import org.unsaddle.linalg.internal.threads.Task;

/**
 * Runs a pass on all threads, with the same bits for any number of them.
 *
 * <p>The batch is cut into chunks by its size alone. Each chunk has a sum of its own, and the sums
 * are added in order. Sparse rows too wide for that take two rounds and no extra d-vector: chunks
 * of rows find the coefficients, then each thread sums a range of columns in row order.
 */
public final class Sweeper {
  /** Entries below which a chunk is not worth handing to another thread. */
  private static final long CHUNK_WORK = 1 << 16;

  /** A row's loss costs about as much as this many entries. */
  private static final int ROW_WORK = 32;

  private static final int FEW_CHUNKS = 8;
  private static final int MAX_CHUNKS = 128;

  /** The chunks' sums may hold this many entries, four vectors, or an eighth of the rows' size. */
  private static final int SUM_ENTRIES = 1 << 19;

  private static final int REDUCE_COLUMNS = 1 << 14;

  private final Engine engine;
  private final RowMatrix rows;
  private final RowLoops loops;
  private final VectorKernels vectors;
  private final int columns;
  private final long rowWork;
  private final int rowsPerCall;
  private final double[] losses = new double[MAX_CHUNKS];
  private final double[][] sums = new double[MAX_CHUNKS][];
  private final Task[] stages = new Task[Stage.values().length];
  private double[] coefficients = RowPass.NONE;

  private RowPass pass = new RowPass();
  private double[] out = RowPass.NONE;
  private int chunks;

  private enum Stage {
    SWEEP,
    REDUCE,
    COEFFICIENTS,
    SCATTER
  }

  Sweeper(Engine engine, RowMatrix rows, RowLoops loops) {
    this.engine = engine;
    this.rows = rows;
    this.loops = loops;
    vectors = new VectorKernels(engine);
    columns = rows.columns();
    rowWork = rows.entries() / Math.max(1, rows.rows()) + ROW_WORK;
    rowsPerCall = (int) Math.max(1, RowLoops.CALL_WORK / rowWork);
    for (Stage stage : Stage.values()) {
      stages[stage.ordinal()] = new StageTask(stage);
    }
  }

  /** Sets {@code result} to {@code factor} times the sum of c a, and returns the sum of losses. */
  public double run(RowPass what, double factor, double[] result) {
    pass = what;
    out = result;
    rows.acquire();
    try {
      long work = what.count * rowWork;
      chunks = chunksFor(work, what.count);
      if (what.kind.sumsRows()) {
        sumRows(work);
        finish(factor);
      } else {
        runStage(Stage.SWEEP, chunks);
      }
    } finally {
      rows.release();
    }
    double total = 0;
    for (int chunk = 0; chunk < chunks; chunk++) {
      total += losses[chunk];
    }
    return total;
  }

  /** Beyond a few, chunks grow faster than their number, as each costs a sum and a call. */
  private static int chunksFor(long work, int count) {
    long most = work / CHUNK_WORK;
    long wanted = Math.min(most, Math.max(FEW_CHUNKS, most / FEW_CHUNKS));
    return powerOfTwo(Math.min(Math.min(MAX_CHUNKS, count), wanted));
  }

  private void sumRows(long work) {
    long width = columns + 1L;
    long budget = Math.max(SUM_ENTRIES, rows.storedBytes() / 8 / Double.BYTES);
    int affordable = powerOfTwo(Math.min(work / (8 * width), Math.max(4, budget / width)));
    if (rows.isSparse() && affordable < Math.min(chunks, FEW_CHUNKS)) {
      sumByColumns();
      return;
    }
    chunks = Math.min(chunks, affordable);
    runStage(Stage.SWEEP, chunks);
    if (chunks > 1) {
      runStage(Stage.REDUCE, (length() + REDUCE_COLUMNS - 1) / REDUCE_COLUMNS);
    }
  }

  private void sumByColumns() {
    if (coefficients.length < pass.count) {
      coefficients = new double[pass.count];
    }
    runStage(Stage.COEFFICIENTS, chunks);
    runStage(Stage.SCATTER, engine.threads());
    if (pass.intercept) {
      double total = 0;
      for (int k = 0; k < pass.count; k++) {
        total += coefficients[k];
      }
      out[columns] = total;
    }
  }

  private void finish(double factor) {
    double divisor = rows.divisor();
    double scale = factor / (pass.kind == RowPass.Kind.SQUARES ? divisor * divisor : divisor);
    if (scale != 1) {
      vectors.scale(scale, out, columns);
    }
    if (pass.intercept) {
      out[columns] *= factor;
    }
  }

  private void runStage(Stage stage, int tasks) {
    engine.parallel(tasks, stages[stage.ordinal()]);
  }

  private void sweep(int chunk, boolean defer, int worker) {
    double[] target = defer ? coefficients : emptySum(chunk);
    int end = edge(pass.count, chunks, chunk + 1);
    double loss = 0;
    for (int from = edge(pass.count, chunks, chunk); from < end; ) {
      int to = from + Math.min(rowsPerCall, end - from);
      loss +=
          defer
              ? loops.coefficients(pass, from, to, target, worker)
              : loops.sweep(pass, from, to, target, worker);
      from = to;
    }
    losses[chunk] = loss;
  }

  private double[] emptySum(int chunk) {
    if (!pass.kind.sumsRows()) {
      return RowPass.NONE;
    }
    if (chunk > 0 && sums[chunk] == null) {
      sums[chunk] = new double[columns + 1];
    }
    double[] sum = chunk == 0 ? out : sums[chunk];
    Loops.zero(sum, 0, length());
    return sum;
  }

  private void reduce(int part) {
    int low = part * REDUCE_COLUMNS;
    int high = Math.min(length(), low + REDUCE_COLUMNS);
    for (int chunk = 1; chunk < chunks; chunk++) {
      vectors.add(1, sums[chunk], out, low, high);
    }
  }

  private void scatter(int part, int worker) {
    int low = edge(columns, engine.threads(), part);
    int high = edge(columns, engine.threads(), part + 1);
    Loops.zero(out, low, high);
    for (int from = 0; from < pass.count; ) {
      int to = from + Math.min(rowsPerCall, pass.count - from);
      loops.scatter(pass, from, to, coefficients, low, high, out, worker);
      from = to;
    }
  }

  private int length() {
    return pass.intercept ? columns + 1 : columns;
  }

  private static int powerOfTwo(long most) {
    return Integer.highestOneBit((int) Math.max(1, most));
  }

  static int edge(int size, int parts, int part) {
    return (int) ((long) size * part / parts);
  }

  /** A class, not lambdas, each of which would add milliseconds to a new JVM's first pass. */
  private final class StageTask implements Task {
    private final Stage stage;

    StageTask(Stage stage) {
      this.stage = stage;
    }

    @Override
    public void run(int task, int worker) {
      if (stage == Stage.REDUCE) {
        reduce(task);
      } else if (stage == Stage.SCATTER) {
        scatter(task, worker);
      } else {
        sweep(task, stage == Stage.COEFFICIENTS, worker);
      }
    }
  }
}
