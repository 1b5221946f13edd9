package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.testing.TestFiles;

class TuningTest {
  @TempDir Path scratch;

  /** Thirty columns, of which the first two matter. */
  private Path sparseTruth(int rows, long seed) throws IOException {
    Random random = new Random(seed);
    String header =
        IntStream.range(0, 30).mapToObj(j -> "x" + j + ",").collect(Collectors.joining()) + "y";
    return Tables.write(
        scratch,
        header,
        rows,
        i -> {
          double[] x = IntStream.range(0, 30).mapToDouble(j -> random.nextGaussian()).toArray();
          return Arrays.stream(x).mapToObj(value -> value + ",").collect(Collectors.joining())
              + (3 * x[0] - 2 * x[1] + random.nextGaussian());
        });
  }

  private static List<JsonObject> path(Cli fit) {
    return fit.json().getAsJsonObject("tuning").getAsJsonArray("path").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private static double chosen(Cli fit) {
    return fit.json().getAsJsonObject("tuning").get("chosen").getAsDouble();
  }

  private static double testError(Cli fit) {
    return fit.json().getAsJsonObject("test").get("rmse").getAsDouble();
  }

  @Test
  void theLassoPathFindsTheSparseTruthAndResumesWithItsChoice() throws IOException {
    Path train = sparseTruth(45, 1);
    List<Object> fit = List.of("fit regress", train, "--json --test", sparseTruth(500, 2));
    Path out = scratch.resolve("out");
    Cli tuned = Cli.run(fit, "--tune l1 --out", out).exits(0);
    assertTrue(testError(tuned) < 1.25 && testError(Cli.run(fit)) > 1.5, tuned.out());
    assertEquals(0, path(tuned).get(0).get("nonZeros").getAsDouble());
    JsonObject best =
        path(tuned).stream()
            .min(Comparator.comparingDouble(step -> step.get("loss").getAsDouble()))
            .orElseThrow();
    assertEquals(best.get("weight").getAsDouble(), chosen(tuned));
    assertEquals(
        Math.pow(best.get("rmse").getAsDouble(), 2) / 2, best.get("loss").getAsDouble(), 1e-10);
    double objective = tuned.number("objective");
    assertEquals(Cli.run(fit, "--l1 " + chosen(tuned)).number("objective"), objective, 1e-9);
    assertEquals(
        objective,
        Cli.run(fit, "--tune l1 --seed 5 --resume --out", out).exits(0).number("objective"),
        1e-9);
  }

  @Test
  void aWideColumnOfNoUseDoesNotHideTheOthers() throws IOException {
    Random random = new Random(1);
    Path table =
        Tables.write(
            scratch,
            "id,x,y",
            60,
            i -> {
              double x = random.nextGaussian();
              return random.nextInt(1_000_000)
                  + ","
                  + x
                  + ","
                  + (i == 0 ? "rare" : x + 0.3 * random.nextGaussian() > 0 ? "up" : "down");
            });
    Cli tuned = Cli.run("fit classify", table, "--positive up,rare --tune l2").exits(0);
    assertTrue(tuned.out().matches("(?s).*5-fold.* [89]\\d\\.\\d\\d% +<- chosen.*"), tuned.out());
  }

  @Test
  @Tag("slow")
  void ratingsAreTunedToo() {
    Cli tuned =
        Cli.run("fit complete", TestFiles.sample("ratings.csv"), "--rank 2 --tune l2 --json")
            .exits(0);
    List<JsonObject> path = path(tuned);
    assertTrue(chosen(tuned) < path.get(0).get("weight").getAsDouble());
    assertEquals(
        chosen(tuned), tuned.json().getAsJsonObject("modelOptions").get("l2").getAsDouble());
  }

  @Test
  void thePathTakesAtMostHalfOfABudget() throws IOException {
    Cli tuned =
        Cli.run("fit regress", sparseTruth(50, 1), "--tune l2 --max-evaluations 20000 --json");
    JsonObject tuning = tuned.json().getAsJsonObject("tuning");
    assertFalse(tuning.get("complete").getAsBoolean());
    assertTrue(tuning.get("evaluations").getAsLong() < 11_000, tuned.out());
  }

  @Test
  void whatCannotBeTunedIsRefused() throws IOException {
    Cli.run("fit pca", Cli.CLASSES, "--tune l2").refuses("classify and regress");
    Cli.run("fit classify", Cli.CLASSES, "--tune l1 --l1 0.1").refuses("only one");
    Cli.run("fit classify", Cli.CLASSES, "--tune rank").refuses("l1, l2");
    Cli.run("fit regress", sparseTruth(6, 1), "--tune l2").refuses("at least 10 rows");
    Cli.run("fit regress", Tables.write(scratch, "x,y", 20, i -> "1," + i), "--tune l1")
        .refuses("do not vary");
  }
}
