package org.unsaddle.bench;

import com.google.gson.JsonObject;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.solver.Options;

/**
 * Prints, as JSON, the heap bytes that each named solver allocates from one evaluation to the next.
 * A run asks before each evaluation whether it is cancelled, and that is when they are read.
 */
public final class Allocation implements BooleanSupplier {
  private static final int ROWS = 20_000;
  private static final int COLUMNS = 500;
  private static final int PASSES = 100;

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final long[] readings = new long[1 << 21];
  private int count;

  private Allocation() {}

  /** The arguments are the names of solvers. */
  public static void main(String[] solvers) {
    SplittableRandom random = new SplittableRandom(1);
    double[] entries = new double[ROWS * COLUMNS];
    // Columns of unequal size and noisy labels keep the solvers busy.
    Arrays.setAll(entries, at -> random.nextDouble(-1, 1) / (1 + at % COLUMNS / 10.0));
    double[] labels = new double[ROWS];
    Arrays.setAll(labels, i -> entries[i * COLUMNS] > random.nextGaussian() / 4 ? 1 : -1);
    JsonObject report = new JsonObject();
    try (Dataset data = Dataset.of(Rows.of(entries, ROWS, COLUMNS), Labels.of(labels))) {
      Model model = Models.classify(data).withLoss(Loss.SIGMOID).withL2(1e-6);
      for (String solver : solvers) {
        // The first run loads the classes.
        new Allocation().measure(model, solver);
        report.add(solver, new Allocation().measure(model, solver));
      }
    }
    System.out.println(report);
  }

  @Override
  public boolean getAsBoolean() {
    readings[count++] = threads.getCurrentThreadAllocatedBytes();
    return count == readings.length;
  }

  private JsonObject measure(Model model, String solver) {
    Options options =
        Options.defaults()
            .withSolver(solver)
            .withThreads(1)
            .withEps(1e-12)
            .withMaxEvaluations((long) PASSES * ROWS)
            .withCancellation(this);
    Unsaddle.minimize(model, new double[model.dimension()], options);
    long[] gaps = new long[count - 1];
    Arrays.setAll(gaps, k -> readings[k + 1] - readings[k]);
    Arrays.sort(gaps);
    JsonObject figures = new JsonObject();
    figures.addProperty("evaluations", gaps.length);
    figures.addProperty("medianBytes", gaps[gaps.length / 2]);
    figures.addProperty(
        "vectors", Arrays.stream(gaps).filter(gap -> gap >= COLUMNS * Double.BYTES).count());
    return figures;
  }
}
