package org.unsaddle.bench;

import com.google.gson.JsonObject;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Options;

/** Prints, as JSON, the heap bytes that each named solver allocates for a pass over the data. */
public final class Allocation {
  private static final int ROWS = 20_000;
  private static final int COLUMNS = 500;
  private static final int SHORT_PASSES = 20;
  private static final int LONG_PASSES = 60;

  private record Cost(long bytes, double passes) {}

  private Allocation() {}

  /** The arguments are the names of solvers. */
  public static void main(String[] solvers) {
    SplittableRandom random = new SplittableRandom(1);
    double[] entries = random.doubles((long) ROWS * COLUMNS, -1, 1).toArray();
    double[] labels = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      labels[i] = entries[i * COLUMNS] > 0 ? 1 : -1;
    }
    JsonObject bytesPerPass = new JsonObject();
    try (Dataset data = Dataset.of(Rows.of(entries, ROWS, COLUMNS), Labels.of(labels))) {
      // Separable classes and no penalty: no solver is done before its budget is.
      Model model = Models.classify(data).withLoss(Loss.SIGMOID).withL2(0);
      for (String solver : solvers) {
        cost(model, solver, LONG_PASSES);
        Cost little = cost(model, solver, SHORT_PASSES);
        Cost much = cost(model, solver, LONG_PASSES);
        double passes = much.passes() - little.passes();
        bytesPerPass.addProperty(
            solver, passes > 0 ? (much.bytes() - little.bytes()) / passes : null);
      }
    }
    System.out.println(bytesPerPass);
  }

  private static Cost cost(Model model, String solver, long passes) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Options options =
        Options.defaults()
            .withSolver(solver)
            .withThreads(1)
            .withEps(1e-12)
            .withMaxEvaluations(passes * ROWS);
    long before = threads.getCurrentThreadAllocatedBytes();
    Counts counts = Unsaddle.minimize(model, new double[model.dimension()], options).counts();
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    return new Cost(
        bytes, (counts.gradients() + counts.hessianProducts() + counts.values()) / (double) ROWS);
  }
}
