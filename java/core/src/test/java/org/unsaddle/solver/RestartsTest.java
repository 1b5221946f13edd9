package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.Checkpoints;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Restarts on functions whose lowest minimum is known. */
class RestartsTest {
  private static final Options MANY = Options.defaults().withRestarts(150);
  private static final double[] FAR = {4.1, -3.2};

  /** Rastrigin's function of x/unit, which has a minimum near each point of whole numbers. */
  private static Objective rastrigin(Consumer<double[]> observer, double... units) {
    return Objective.of(
        units.length,
        (x, gradient) -> {
          observer.accept(x);
          double value = 0;
          for (int j = 0; j < x.length; j++) {
            double u = x[j] / units[j];
            value += u * u + 10 - 10 * Math.cos(2 * Math.PI * u);
            gradient[j] = (2 * u + 20 * Math.PI * Math.sin(2 * Math.PI * u)) / units[j];
          }
          return value;
        });
  }

  private static final Objective RASTRIGIN = rastrigin(x -> {}, 1, 1);

  private static Objective lennardJones(int atoms) {
    return Objective.of(
        3 * atoms,
        (x, gradient) -> {
          double energy = 0;
          for (int i = 3; i < x.length; i += 3) {
            for (int j = 0; j < i; j += 3) {
              double squared = 0;
              for (int k = 0; k < 3; k++) {
                squared += (x[i + k] - x[j + k]) * (x[i + k] - x[j + k]);
              }
              double sixth = 1 / (squared * squared * squared);
              double pull = 24 * sixth * (1 - 2 * sixth) / squared;
              energy += 4 * sixth * (sixth - 1);
              for (int k = 0; k < 3; k++) {
                gradient[i + k] += pull * (x[i + k] - x[j + k]);
                gradient[j + k] -= pull * (x[i + k] - x[j + k]);
              }
            }
          }
          return energy;
        });
  }

  @Test
  void findsTheLowestMinimumAndCountsTheOthers() {
    Result result = Unsaddle.minimize(RASTRIGIN, FAR, MANY);
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[2], result.x(), 1e-7);
    List<Minimum> minima = result.minima();
    assertEquals(151, minima.stream().mapToInt(Minimum::count).sum());
    // The four neighbours of the origin share one value, and so do the four beyond its corners.
    assertArrayEquals(
        new double[] {0, 0.994959, 1.989918},
        minima.stream().limit(3).mapToDouble(Minimum::value).toArray(),
        1e-6);
    assertTrue(Unsaddle.minimize(RASTRIGIN, FAR).minima().isEmpty());
  }

  @Test
  void aValueThatCancelsToZeroIsCertifiedHoweverNearTheOrigin() {
    for (double near : new double[] {1e-12, 1e-26, 1e-90}) {
      Result result = Unsaddle.certify(RASTRIGIN, new double[] {near, -near / 3});
      assertTrue(result.isCertified(), result.message());
      result = Unsaddle.certify(rastrigin(x -> {}, 1e6), new double[] {1e6 * near});
      assertTrue(result.isCertified(), result.message());
    }
    assertEquals(
        Status.NOT_STATIONARY, Unsaddle.certify(RASTRIGIN, new double[] {1e-6, 0}).status());
  }

  @Test
  void theSeedFixesTheSearch() {
    Options few = Options.defaults().withRestarts(10);
    List<Minimum> first = Unsaddle.minimize(RASTRIGIN, FAR, few).minima();
    assertEquals(first, Unsaddle.minimize(RASTRIGIN, FAR, few.withThreads(1)).minima());
    assertNotEquals(first, Unsaddle.minimize(RASTRIGIN, FAR, few.withSeed(1)).minima());
  }

  @Test
  void theKickSuitsTheUnitsOfEachUnknown() {
    Result result =
        Unsaddle.minimize(rastrigin(x -> {}, 1e-6, 1e5), new double[] {4.1e-6, -3.2e5}, MANY);
    assertEquals(0, result.value(), 1e-9, result.message());
  }

  @Test
  void keepsToBoundsAndConstraints() {
    Consumer<double[]> inside = x -> Arrays.stream(x).forEach(u -> assertTrue(u >= 1.8 && u <= 5));
    Objective boxed = rastrigin(inside, 1, 1).plus(Proximal.box(1.8, 5));
    Result result = Unsaddle.minimize(boxed, new double[] {5, 4}, MANY);
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {1.989912, 1.989912}, result.x(), 1e-6);
    Result onCircle =
        Unsaddle.minimize(
            RASTRIGIN.plus(Proximal.sphere(5)), new double[] {1, 1}, MANY.withRestarts(40));
    assertEquals(25, onCircle.value(), 1e-9, onCircle.message());
  }

  @Test
  void aConvexFunctionHasOneValueUnderAnySolver() {
    Objective bowl =
        Objective.leastSquares(2, 3, (x, r) -> Arrays.setAll(r, i -> x[0] + i * x[1] - i * i));
    for (String solver : List.of("auto", "lbfgs", "gose")) {
      Result result = Unsaddle.minimize(bowl, FAR, MANY.withRestarts(20).withSolver(solver));
      assertTrue(result.isCertified(), result.message());
      assertEquals(List.of(21), result.minima().stream().map(Minimum::count).toList(), solver);
    }
  }

  @Test
  void aBudgetOrACancellationEndsTheSearchAtTheLowestSoFar() {
    Options endless = MANY.withRestarts(Integer.MAX_VALUE);
    Result spent = Unsaddle.minimize(RASTRIGIN, FAR, endless.withMaxEvaluations(5000));
    assertTrue(spent.counts().gradients() <= 5000 && spent.isCertified(), spent.message());
    assertTrue(spent.message().contains("budget of 5000 evaluations"), spent.message());
    assertEquals(spent.minima().get(0).value(), spent.value(), 1e-9);
    assertEquals(
        Status.BUDGET, Unsaddle.minimize(RASTRIGIN, FAR, endless.withMaxEvaluations(3)).status());
    AtomicInteger polls = new AtomicInteger();
    Result cancelled =
        Unsaddle.minimize(
            RASTRIGIN, FAR, endless.withCancellation(() -> polls.incrementAndGet() > 2000));
    assertEquals(Status.CANCELLED, cancelled.status());
    assertTrue(cancelled.value() <= cancelled.minima().get(0).value() + 1e-9);
  }

  @Test
  void aCheckpointNeverHoldsAKickedPoint(@TempDir Path folder) {
    List<Double> shown = new ArrayList<>();
    Options watched = MANY.withRestarts(20).withListener(progress -> shown.add(progress.value()));
    Checkpoints checkpoints = Checkpoints.in(folder).withResume(true);
    Result first = checkpoints.minimize(RASTRIGIN, FAR, watched);
    Result second = checkpoints.minimize(RASTRIGIN, FAR, watched);
    for (int i = 1; i < shown.size(); i++) {
      assertTrue(shown.get(i) <= shown.get(i - 1) + 1e-12);
    }
    assertTrue(second.isCertified() && second.value() <= first.value() + 1e-12, second.message());
  }

  @Test
  void refusesAStreamAndANegativeCount() {
    Objective stream = Objective.stream(1, RandomGenerator::nextDouble, (x, a, gradient) -> 0);
    assertThrows(
        IllegalArgumentException.class, () -> Unsaddle.minimize(stream, new double[1], MANY));
    assertThrows(IllegalArgumentException.class, () -> MANY.withRestarts(-1));
  }

  @Test
  void thirteenAtomsFormAnIcosahedron() {
    requireEnergy(13, 60, -44.326801);
  }

  @Test
  @Tag("slow")
  void fiftyFiveAtomsFormMackaysIcosahedron() {
    requireEnergy(55, 500, -279.248470);
  }

  /** The energies are Wales and Doye's. Of two seeds one must reach it, as the search is random. */
  private static void requireEnergy(int atoms, int restarts, double lowest) {
    assertTrue(
        IntStream.range(0, 2)
            .anyMatch(
                seed -> {
                  double half = Math.cbrt(atoms) / 2;
                  double[] start = new Random(seed).doubles(3L * atoms, -half, half).toArray();
                  Options options = MANY.withRestarts(restarts).withSeed(seed);
                  Result result = Unsaddle.minimize(lennardJones(atoms), start, options);
                  return result.isCertified() && Math.abs(result.value() - lowest) < 1e-6;
                }));
  }
}
