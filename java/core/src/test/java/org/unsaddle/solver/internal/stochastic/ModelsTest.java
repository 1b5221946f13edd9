package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.testing.TestFiles;

/** The drivers on the built-in models and real data. */
class ModelsTest {
  private static final ReadOptions UNLABELLED = ReadOptions.defaults().withLabelUse(LabelUse.NONE);

  static Stream<Arguments> driversAndBackends() {
    return Problems.drivers()
        .flatMap(solver -> Engines.backends().stream().map(back -> Arguments.of(solver, back)));
  }

  /** The logistic loss is convex, so all must agree with the default solver. */
  @ParameterizedTest
  @MethodSource("driversAndBackends")
  void classifies(String solver, Backend backend) {
    try (Dataset data = DataFiles.readDataset(TestFiles.sample("classes.libsvm"))) {
      Model model = Models.classify(data).withLoss(Loss.LOGISTIC).withL2(1e-2);
      assertAsGoodAsAuto(model, model.start(0), solver, backend);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("driversAndBackends")
  void completes(String solver, Backend backend) {
    Ratings ratings = DataFiles.readRatings(TestFiles.sample("ratings.csv"));
    Model model = Models.complete(ratings).withRank(1).withL2(1e-2);
    assertAsGoodAsAuto(model, model.randomStart(0), solver, backend);
  }

  /** The optima are −¼Σλ² over the three largest eigenvalues of each covariance. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "a9a, 3e-3, 2e-2, -0.356856",
    "ijcnn1.trn.bz2, 3e-4, 4e-3, -0.0126044",
    "agaricus.txt.train, 1e-2, 1e-1, -1.861408"
  })
  void findsThreePrincipalComponents(String file, double eps, double epsH, double optimum) {
    try (Dataset data = DataFiles.readDataset(TestFiles.shared("libsvm/" + file), UNLABELLED)) {
      Model model = Models.pca(data).withRank(3);
      double[] zero = new double[model.dimension()];
      Options options = Options.defaults().withEps(eps).withEpsH(epsH);
      for (String solver : Problems.drivers().toList()) {
        Result result = Unsaddle.minimize(model, zero, options.withSolver(solver));
        if (!Problems.escapes(solver)) {
          assertEquals(Status.SADDLE, result.status(), solver);
          result = Unsaddle.minimize(model, model.randomStart(0), options.withSolver(solver));
        }
        assertOptimal(optimum, 1e-3, result);
      }
      for (String finder : Unsaddle.curvatureFinders()) {
        Options searching = options.withSolver("gose-finite-sum").withCurvature(finder);
        assertOptimal(optimum, 1e-3, Unsaddle.minimize(model, zero, searching));
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void findsTenComponentsOfImagesFromZero(Backend backend) {
    Path images = TestFiles.sample("fashion-images-idx3-ubyte.gz");
    try (Dataset data = DataFiles.readDataset(images, UNLABELLED)) {
      Model model = Models.pca(data).withRank(10);
      for (String solver : List.of("gose", "natasha2")) {
        Options options = Options.defaults().withSolver(solver).withBackend(backend);
        assertOptimal(
            -149.4784, 1e-5, Unsaddle.minimize(model, new double[model.dimension()], options));
      }
    }
  }

  @Test
  void spiderSzoTakesNoGradient() {
    try (Dataset data = DataFiles.readDataset(TestFiles.sample("classes.libsvm"))) {
      Model model = Models.classify(data).withLoss(Loss.LOGISTIC).withL2(1e-2);
      Options options = Problems.options("spider-szo").withEps(1e-5).withEpsH(1e-3);
      Result result = Unsaddle.minimize(model, model.start(0), options);
      assertTrue(result.isCertified(), result.message());
      assertEquals(2L * data.rows().rows(), result.counts().gradients(), "the start and the check");
    }
  }

  private static void assertAsGoodAsAuto(
      Model model, double[] start, String solver, Backend backend) {
    double optimum = Unsaddle.minimize(model, start, Problems.options("auto")).value();
    Result result = Unsaddle.minimize(model, start, Problems.options(solver).withBackend(backend));
    assertEquals(backend, result.backend());
    assertOptimal(optimum, 1e-6, result);
  }

  private static void assertOptimal(double optimum, double relative, Result result) {
    assertTrue(result.isCertified(), result.solver() + ": " + result.message());
    assertEquals(optimum, result.value(), relative * Math.abs(optimum), result.solver());
  }
}
