package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;

/** Recognises a user's term that is plain bounds, which then get all that a built-in box gets. */
final class OwnBox {
  private static final double HUGE = 1e100;
  private static final double[] SIZES = {1, 1e3, 1e-3, 1e9, 1e-9};

  private OwnBox() {}

  /** The box that the term's map clamps to at every size tried, or null. */
  static @Nullable Box of(Proximal term, int count) {
    RandomGenerator random = new SplittableRandom(0);
    // A map that couples the unknowns is ruled out before it meets huge numbers.
    double[] first = mapped(term, random.doubles(count, -1e3, 1e3).toArray());
    double[] second = mapped(term, random.doubles(count, -1e3, 1e3).toArray());
    double[] mixed =
        IntStream.range(0, count).mapToDouble(j -> j % 2 == 0 ? first[j] : second[j]).toArray();
    if (!Arrays.equals(mixed, mapped(term, mixed)) || term.value(mixed) != 0) {
      return null;
    }
    double[] lower = limits(term, count, -HUGE);
    double[] upper = limits(term, count, HUGE);
    if (!IntStream.range(0, count)
        .allMatch(j -> lower[j] <= upper[j] && lower[j] < HUGE && upper[j] > -HUGE)) {
      return null;
    }
    Box box = Box.of(lower, upper);
    for (int trial = 0; trial < 8 * SIZES.length; trial++) {
      double size = SIZES[trial % SIZES.length];
      double low = trial / SIZES.length == 0 ? 0 : -size;
      double[] x = random.doubles(count, low, trial / SIZES.length == 1 ? 0 : size).toArray();
      double[] image = mapped(term, x);
      box.apply(x, 1);
      if (Vectors.distance(x, image) != 0 || term.value(image) != 0) {
        return null;
      }
    }
    return box;
  }

  private static double[] limits(Proximal term, int count, double far) {
    double[] x = new double[count];
    Arrays.fill(x, far);
    return Arrays.stream(mapped(term, x))
        .map(end -> end == far ? Math.copySign(Double.POSITIVE_INFINITY, far) : end)
        .toArray();
  }

  private static double[] mapped(Proximal term, double[] x) {
    double[] image = x.clone();
    term.apply(image, 1);
    return image;
  }
}
