package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.testing.TestFiles;

/** The models on public data, against minima that other tools reach. */
class RealDataTest {
  /** −¼ Σ λ² over the ten largest eigenvalues of the covariance. */
  private static final double FASHION_PCA = -146.44198;

  @Test
  @Tag("slow")
  void pcaLeavesTheSaddlesOnWhichLbfgsStops() {
    try (Dataset fashion = fashion("train")) {
      Model model = Models.pca(fashion).withRank(10);
      for (double entry : new double[] {0, 0.01}) {
        double[] start = new double[model.dimension()];
        Arrays.fill(start, entry);
        assertEquals(
            FASHION_PCA, certified(model, start, Options.defaults()).value(), -1e-5 * FASHION_PCA);
        assertEquals(
            Status.SADDLE,
            Unsaddle.minimize(model, start, Options.defaults().withSolver("lbfgs")).status());
      }
    }
  }

  @Test
  @Tag("slow")
  void denseClassification() {
    try (Dataset fashion = fashion("train")) {
      Model model = sigmoid(fashion).withPositive("0", "2", "4", "6");
      Result result =
          certified(model, model.start(0), Options.defaults().withEps(1e-6).withEpsH(1e-4));
      assertTrue(result.value() < 0.050951545, result.message());
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  @Tag("slow")
  void anEasySplitTakesFewPasses(Backend backend) {
    try (Dataset fashion = fashion("train")) {
      Model model = sigmoid(fashion).withPositive("1");
      Options options = Options.defaults().withBackend(backend).withEps(1e-6).withEpsH(1e-4);
      Result result = certified(model, model.start(0), options);
      // SciPy's L-BFGS-B reaches this value in 16 passes.
      assertEquals(0.1004006, result.value(), 1e-7);
      assertTrue(result.counts().gradients() + result.counts().hessianProducts() < 6 * 60_000);
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  @Tag("slow")
  void sparseClassification(Backend backend) {
    for (Map.Entry<String, Double> known :
        Map.of("a9a", 0.1664, "reuters.trn.bz2", 0.1077).entrySet()) {
      try (Dataset data = DataFiles.readDataset(TestFiles.shared("libsvm/" + known.getKey()))) {
        Model model = sigmoid(data);
        assertTrue(
            certified(model, model.start(0), Options.defaults().withBackend(backend)).value()
                <= known.getValue());
      }
    }
  }

  @Test
  @Tag("slow")
  void completionLeavesTheOrigin() {
    Ratings ratings =
        DataFiles.readRatings(TestFiles.shared("ratings/ml-latest-small/ratings.csv"));
    Model model = Models.complete(ratings).withRank(10).withL2(1.5e-4).withIntercept(false);
    Result origin = Unsaddle.certify(model, new double[model.dimension()]);
    assertEquals(Status.SADDLE, origin.status());
    assertEquals(0.5434, origin.value(), 5e-5);
    assertTrue(
        certified(model, new double[model.dimension()], Options.defaults()).value() <= 0.4083);
  }

  @Test
  @Tag("slow")
  void aNetworkClassifiesFashion() {
    try (Dataset train = fashion("train");
        Dataset test = fashion("t10k")) {
      Model model = Models.mlp(train).withHidden(128);
      double[] x =
          Unsaddle.minimize(
                  model, model.start(0), Options.defaults().withMaxEvaluations(7 * 60_000))
              .x();
      Score score = model.predictor(x).score(test);
      assertTrue(score.value() >= 0.87, score.toString());
    }
  }

  @ParameterizedTest
  @EnumSource(Activation.class)
  void aSmallNetworkLeavesZero(Activation activation) {
    try (Dataset heart = DataFiles.readDataset(TestFiles.shared("libsvm/heart_scale"))) {
      Model model = Models.mlp(heart).withHidden(4).withActivation(activation).withL2(1e-3);
      Result result = certified(model, new double[model.dimension()], Options.defaults());
      assertTrue(model.predictor(result.x()).score(heart).value() > 0.85, result.message());
    }
  }

  private static Model sigmoid(Dataset data) {
    return Models.classify(data).withLoss(Loss.SIGMOID).withL2(1e-4).withIntercept(false);
  }

  private static Dataset fashion(String part) {
    return DataFiles.readDataset(
        TestFiles.fashion(part + "-images-idx3-ubyte.gz"),
        ReadOptions.defaults().withLabels(TestFiles.fashion(part + "-labels-idx1-ubyte.gz")));
  }

  private static Result certified(Model model, double[] start, Options options) {
    Result result = Unsaddle.minimize(model, start, options);
    assertTrue(result.isCertified(), result.message());
    return result;
  }
}
