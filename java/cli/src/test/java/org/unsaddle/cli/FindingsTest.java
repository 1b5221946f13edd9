package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.testing.TestFiles;

/** What a fit says that it found, against closed forms and published values. */
class FindingsTest {
  @TempDir Path scratch;

  private Path out() {
    return scratch.resolve("out");
  }

  /** The numbers on each line of coefficients.csv, by the quoted cells before them. */
  private Map<String, double[]> fit(Object... arguments) throws IOException {
    Cli.run("fit", List.of(arguments), "--overwrite --out", out()).exits(0);
    Map<String, double[]> terms = new HashMap<>();
    for (String line :
        Files.readString(out().resolve("coefficients.csv")).lines().skip(1).toList()) {
      int end = line.lastIndexOf('"');
      terms.put(
          line.substring(1, end).replace("\",\"", " "),
          Arrays.stream(line.substring(end + 2).split(",", -1))
              .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
              .toArray());
    }
    return terms;
  }

  private JsonObject result() throws IOException {
    return Cli.parse(Files.readString(out().resolve("result.json")));
  }

  private static void assertTerm(double coefficient, double error, double[] term) {
    assertEquals(coefficient, term[0], 1e-6 * Math.abs(coefficient));
    assertEquals(error, term[1], 1e-6 * error);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--seed 0", "--standardize", "--backend java --scale 7"})
  void aLineOverUnixTimesHasTheTextbookErrors(String flags) throws IOException {
    // About the line 2.2 + 0.6 k, for k from 1 to 5: the squared residuals sum to 2.4.
    int[] y = {2, 4, 5, 4, 5};
    Path table = Tables.write(scratch, "time,y", 5, i -> (1_700_000_060L + 60 * i) + "," + y[i]);
    Map<String, double[]> terms = fit("regress", table, flags);
    assertTerm(0.01, Math.sqrt(0.8 / 10) / 60, terms.get("time"));
    double mean = 1_700_000_180 / 60.0;
    assertTerm(4 - 0.6 * mean, Math.sqrt(0.8 * (0.2 + mean * mean / 10)), terms.get("(intercept)"));
    assertEquals(0.6 * Math.sqrt(2), terms.get("time")[2], 1e-6);
    assertEquals(0.6, result().getAsJsonObject("train").get("r2").getAsDouble(), 1e-6);
    assertEquals("y", result().get("target").getAsString());
  }

  @Test
  void longleyHasNistsErrors() throws IOException {
    Map<String, double[]> terms = fit("regress", TestFiles.shared("faults/longley.csv"));
    // This copy gives the response in thousands.
    assertTerm(-3482.25863459582, 890.420383607373, terms.get("(intercept)"));
    assertTerm(1.82915146461355, 0.455478499142212, terms.get("column 6"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--seed 0", "--standardize"})
  void aTwoByTwoTableGivesTheLogOddsRatio(String flags) throws IOException {
    // 10 of 40 controls recover, and 45 of 60 who are treated.
    Path table =
        Tables.write(
            scratch,
            "arm,well",
            100,
            i -> (i < 40 ? "control," : "drug,") + (i < 10 || i >= 55 ? "yes" : "no"));
    Map<String, double[]> terms = fit("classify", table, "--l2 0", flags);
    assertEquals(0, terms.get("arm=control")[0]);
    assertEquals(Math.log(9), terms.get("arm=drug")[0], 1e-5);
    assertEquals(
        Math.sqrt(1 / 10.0 + 1 / 30.0 + 1 / 45.0 + 1 / 15.0), terms.get("arm=drug")[1], 1e-5);
    assertEquals(Math.sqrt(1 / 10.0 + 1 / 30.0), terms.get("(intercept)")[1], 1e-5);
    assertEquals(0.75, result().getAsJsonObject("train").get("accuracy").getAsDouble());
    assertEquals(0.55, result().getAsJsonObject("train").get("baseline").getAsDouble());
  }

  @Test
  void softmaxCoefficientsGiveThePrintedProbabilities() throws IOException {
    Random random = new Random(1);
    Path table =
        Tables.write(
            scratch,
            "grams,kind",
            90,
            i -> (1000 + 100 * (i % 3 + random.nextGaussian())) + "," + "abc".charAt(i % 3));
    Map<String, double[]> terms = fit("classify", table, "--standardize");
    Path one = Files.writeString(scratch.resolve("one.csv"), "grams\n1030\n");
    String[] printed =
        Cli.run("predict", out(), one, "--probabilities").out().lines().toList().get(1).split(",");
    double[] odds =
        Stream.of("a", "b", "c")
            .mapToDouble(
                kind ->
                    Math.exp(
                        1030 * terms.get(kind + " grams")[0] + terms.get(kind + " (intercept)")[0]))
            .toArray();
    for (int k = 0; k < 3; k++) {
      assertEquals(Double.parseDouble(printed[k]), odds[k] / Arrays.stream(odds).sum(), 1e-9);
    }
    assertTrue(
        Cli.run("fit classify", table).out().matches("(?s).*\n  a +grams -.*\n  c +grams \\+.*"));
  }

  @Test
  void errorsAreLeftOutWhereTheyDoNotHold() throws IOException {
    Random random = new Random(1);
    Path table =
        Tables.write(
            scratch,
            "metres,feet,other,y",
            30,
            i ->
                i
                    + ","
                    + i / 0.3048
                    + ","
                    + random.nextGaussian()
                    + ","
                    + (i + random.nextGaussian()));
    Map<String, double[]> terms = fit("regress", table);
    assertTrue(Double.isNaN(terms.get("metres")[1]) && Double.isNaN(terms.get("feet")[1]));
    double error = terms.get("other")[1];
    assertEquals(fit("regress", table, "--ignore-columns feet").get("other")[1], error, 1e-8);
    for (String flags : List.of("--l2 0.1", "--l1 0.1", "--loss cauchy --ignore-columns feet")) {
      assertTrue(
          fit("regress", table, flags).values().stream().allMatch(term -> Double.isNaN(term[1])),
          flags);
    }
  }

  @Test
  void theSummaryRanksByEffectAndNotByUnits() throws IOException {
    Random random = new Random(1);
    Path table =
        Tables.write(
            scratch,
            "tiny,cents,price",
            50,
            i -> {
              double tiny = 1e-3 * random.nextGaussian();
              return tiny + "," + 1000 * i + "," + (5 * tiny + i);
            });
    String summary = Cli.run("fit regress", table).out();
    assertTrue(
        summary.matches("(?s).*target +price\n.*R² 1.0000.*cents +0.00100000 .*tiny +5.00000 .*"),
        summary);
  }

  @Test
  void namesStayTextInASpreadsheet() throws IOException {
    Random random = new Random(1);
    Path table =
        Tables.write(
            scratch,
            "=1+1,@a,\"b,\"\"c\"\"\",-x,y",
            20,
            i ->
                random.ints(5, 0, 99).mapToObj(Integer::toString).collect(Collectors.joining(",")));
    assertEquals(
        Set.of("'=1+1", "'@a", "b,\"\"c\"\"", "'-x", "(intercept)"),
        fit("regress", table).keySet());
  }

  @Test
  void componentsExplainTheirShareAndGiveTheScores() throws IOException {
    // About the mean (1, 2, 3): ±5 along (0.6, 0.8, 0), ±3 along z and ±1 along (0.8, -0.6, 0).
    Path table =
        Files.writeString(
            scratch.resolve("six.csv"),
            "a,b,c\n4,6,3\n-2,-2,3\n1,2,6\n1,2,0\n1.8,1.4,3\n0.2,2.6,3\n");
    assertEquals(0.8, fit("pca", table).get("1 b")[1], 1e-6);
    assertEquals(
        25 / 35.0, result().getAsJsonArray("explainedVariance").get(0).getAsDouble(), 1e-6);
    assertEquals(9 / 35.0, result().getAsJsonArray("explainedVariance").get(1).getAsDouble(), 1e-6);
    Map<String, double[]> terms = fit("pca", table, "--standardize");
    double score =
        4 * terms.get("1 a")[0]
            + 6 * terms.get("1 b")[0]
            + 3 * terms.get("1 c")[0]
            + terms.get("1 (intercept)")[0];
    assertEquals(
        Double.parseDouble(Cli.run("predict", out(), table).out().split(",")[0]), score, 1e-12);
  }
}
