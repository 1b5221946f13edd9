package org.unsaddle.cli.internal.tuning;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.Subsets;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.catalog.ModelTable;

/**
 * A model on four fifths of the data, and the fifth that it is judged on.
 *
 * @param heldOut the numbers of those rows
 * @param copies what is to be freed
 */
record Fold(Model model, int[] heldOut, Function<Predictor, Score> scorer, List<Dataset> copies)
    implements AutoCloseable {
  static final int PARTS = 5;

  /** The part of a row that is the only one of its class, which training cannot spare. */
  private static final int NONE = -1;

  /** Deals the rows into parts at random, each class evenly. */
  static int[] deal(Problem problem, long seed) {
    int n = (int) problem.rows();
    boolean classes = problem.model().name().equals("classify");
    int[] classOf = classes ? problem.dataset().orElseThrow().labels().classIndices() : new int[n];
    int[] sizes = new int[Arrays.stream(classOf).max().orElse(0) + 1];
    Arrays.stream(classOf).forEach(k -> sizes[k]++);
    // Each class begins at the part where the one before ended, which keeps the parts equal.
    int[] next = new int[sizes.length];
    for (int k = 1; k < next.length; k++) {
      next[k] = next[k - 1] + (sizes[k - 1] > 1 ? sizes[k - 1] : 0);
    }
    SplittableRandom random = Starts.random(seed);
    int[] order = IntStream.range(0, n).toArray();
    int[] parts = new int[n];
    for (int left = n; left > 0; left--) {
      int drawn = random.nextInt(left);
      int row = order[drawn];
      order[drawn] = order[left - 1];
      parts[row] = sizes[classOf[row]] > 1 ? next[classOf[row]]++ % PARTS : NONE;
    }
    if (Arrays.stream(parts).filter(part -> part != NONE).count() < 2 * PARTS) {
      throw new IllegalArgumentException(
          "--tune needs at least " + 2 * PARTS + " rows that it can hold out.");
    }
    return parts;
  }

  /** The fold that holds out one part, with the options that {@code configure} sets. */
  static Fold of(
      Problem problem, int[] parts, int part, UnaryOperator<Model> configure, Backend backend) {
    int[] kept = IntStream.range(0, parts.length).filter(i -> parts[i] != part).toArray();
    int[] held = IntStream.range(0, parts.length).filter(i -> parts[i] == part).toArray();
    ModelKind kind = ModelTable.named(problem.model().name());
    if (problem.ratings().isPresent()) {
      Ratings test = Subsets.of(problem.ratings().get(), held);
      Model model = configure.apply(kind.on(Subsets.of(problem.ratings().get(), kept)));
      return new Fold(model, held, predictor -> predictor.score(test), List.of());
    }
    Dataset data = problem.dataset().orElseThrow();
    Dataset training = Subsets.of(data, kept, backend);
    Dataset test = Subsets.of(data, held, Backend.JAVA);
    return new Fold(
        configure.apply(kind.on(training)),
        held,
        predictor -> predictor.score(test),
        List.of(training, test));
  }

  @Override
  public void close() {
    copies.forEach(Dataset::close);
  }
}
