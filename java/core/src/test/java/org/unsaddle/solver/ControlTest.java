package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Options, budgets, listeners, cancellation and failures of the user's code. */
class ControlTest {
  private static final Objective VALLEY = Objective.of(2, Functions::rosenbrock);
  private static final double[] START = {-1.2, 1};

  @Test
  void refusesBadOptionsBeforeAnyWork() {
    Options defaults = Options.defaults();
    assertRefused("auto", () -> defaults.withSolver("newton"));
    assertRefused("lanczos", () -> defaults.withCurvature("arnoldi"));
    assertRefused("eps", () -> defaults.withEps(-1));
    assertRefused("epsH", () -> defaults.withEpsH(Double.NaN));
    assertRefused("threads", () -> defaults.withThreads(-1));
    assertRefused("2 unknowns", () -> Unsaddle.minimize(VALLEY, new double[3]));
    assertRefused(
        "memory", () -> Unsaddle.minimize(VALLEY, START, defaults.withParameter("momentum", 1)));
    assertRefused(
        "auto",
        () -> Unsaddle.minimize(VALLEY.plus(Proximal.l1(1)), START, defaults.withSolver("lbfgs")));
    assertRefused(
        "3 coordinates",
        () -> Unsaddle.minimize(VALLEY.plus(Proximal.box(new double[3], new double[3])), START));
    assertEquals(5, defaults.withSeed(5).seed());
    assertEquals(0, defaults.seed());
  }

  @Test
  void staysWithinAnEvaluationBudgetAndGoesOnFromAWarmStart() {
    AtomicInteger calls = new AtomicInteger();
    Result cut =
        Unsaddle.minimize(counted(calls), START, Options.defaults().withMaxEvaluations(30));
    assertEquals(Status.BUDGET, cut.status());
    assertEquals(calls.get(), cut.counts().gradients());
    assertTrue(calls.get() <= 30);
    assertEquals(Functions.rosenbrock(cut.x(), new double[2]), cut.value());
    assertTrue(Unsaddle.minimize(VALLEY, cut.x()).isCertified());
  }

  @Test
  void aSpentTimeBudgetStillValuesTheStart() {
    Result result = Unsaddle.minimize(VALLEY, START, Options.defaults().withMaxSeconds(0));
    assertEquals(Status.BUDGET, result.status());
    assertEquals(24.2, result.value(), 1e-12);
  }

  @Test
  void cancellationAtAnyEvaluationReturnsAnAcceptedIterate() {
    Objective.ValueAndGradient well = Functions.well(1);
    long total = Unsaddle.minimize(Objective.of(2, well), new double[] {1, 0}).counts().gradients();
    for (int cut = 1; cut < total - 1; cut++) {
      AtomicInteger left = new AtomicInteger(cut);
      List<double[]> accepted = new ArrayList<>();
      Objective f =
          Objective.of(
              2,
              (x, gradient) -> {
                left.decrementAndGet();
                return well.evaluate(x, gradient);
              });
      Options options =
          Options.defaults()
              .withCancellation(() -> left.get() <= 0)
              .withListener(p -> accepted.add(p.x()));
      Result result = Unsaddle.minimize(f, new double[] {1, 0}, options);
      assertEquals(Status.CANCELLED, result.status(), "cut at " + cut);
      assertTrue(accepted.stream().anyMatch(x -> Arrays.equals(x, result.x())));
      assertEquals(well.evaluate(result.x(), new double[2]), result.value());
    }
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Options options =
        Options.defaults().withListener(progress -> Thread.currentThread().interrupt());
    Status status = Unsaddle.minimize(VALLEY, START, options).status();
    assertTrue(Thread.interrupted());
    assertEquals(Status.CANCELLED, status);
  }

  @Test
  void aThrowingObjectiveGivesTheCauseAndTheBestPoint() {
    AtomicInteger calls = new AtomicInteger();
    RuntimeException cause = new IllegalArgumentException("call 50");
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              if (calls.incrementAndGet() == 50) {
                throw cause;
              }
              return Functions.rosenbrock(x, gradient);
            });
    SolveException thrown = assertThrows(SolveException.class, () -> Unsaddle.minimize(f, START));
    assertSame(cause, thrown.getCause());
    assertTrue(thrown.result().value() < 24);
    assertEquals(Functions.rosenbrock(thrown.result().x(), new double[2]), thrown.result().value());
  }

  @Test
  void scribblingChangesNothing() {
    double[] start = START.clone();
    Objective scribbler =
        Objective.of(
            2,
            (x, gradient) -> {
              double value = Functions.rosenbrock(x, gradient);
              Arrays.fill(x, Double.NaN);
              return value;
            });
    List<Progress> kept = new ArrayList<>();
    Options options =
        Options.defaults()
            .withListener(
                progress -> {
                  kept.add(progress);
                  Arrays.fill(progress.x(), 9);
                });
    assertArrayEquals(
        Unsaddle.minimize(VALLEY, START).x(), Unsaddle.minimize(scribbler, start, options).x());
    assertArrayEquals(START, start);
    for (Progress progress : kept) {
      assertEquals(Functions.rosenbrock(progress.x(), new double[2]), progress.value());
    }
  }

  @Test
  void oneSeedGivesTheSameBitsOnAnyThreadsAndBesideOtherSolves() {
    Objective f = Objective.of(700, Functions.well(1));
    Options options = Options.defaults().withSeed(3);
    double[] alone = Unsaddle.minimize(f, new double[700], options.withThreads(1)).x();
    List<CompletableFuture<Result>> together =
        Stream.of(1, 2, 8)
            .map(
                threads ->
                    CompletableFuture.supplyAsync(
                        () -> Unsaddle.minimize(f, new double[700], options.withThreads(threads)),
                        task -> new Thread(task).start()))
            .toList();
    together.forEach(result -> assertArrayEquals(alone, result.join().x()));
  }

  @Test
  void theTraceRunsFromTheStartToTheResultAndMarksEscapes() {
    Result result = Unsaddle.minimize(Objective.of(2, Functions.well(1)), new double[] {1, 0});
    List<TracePoint> trace = result.trace();
    assertEquals(0.5, trace.get(0).value());
    assertEquals(0, trace.get(0).escapes());
    assertEquals(result.value(), trace.get(trace.size() - 1).value());
    assertEquals(1, trace.get(trace.size() - 1).escapes());
    assertEquals(2, result.counts().curvatureSearches());
  }

  private static Objective counted(AtomicInteger calls) {
    return Objective.of(
        2,
        (x, gradient) -> {
          calls.incrementAndGet();
          return Functions.rosenbrock(x, gradient);
        });
  }

  private static void assertRefused(String mention, Runnable action) {
    String message = assertThrows(IllegalArgumentException.class, action::run).getMessage();
    assertTrue(message.contains(mention), message);
  }
}
