package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.testing.TestFiles;

/** NIST's nonlinear regressions, against their certified parameters. */
class NistTest {
  private interface Curve {
    Dual at(Dual[] b, double[] row);
  }

  private static final Map<String, Curve> CURVES = new TreeMap<>();

  static {
    add((b, r) -> b[0].minus(decay(b[0], b[1], r[1])), "BoxBOD", "Misra1a");
    add(
        (b, r) -> b[0].times(-r[1]).exp().over(b[1].plus(b[2].times(r[1]))),
        "Chwirut1",
        "Chwirut2");
    add((b, r) -> decay(b[0], b[1], -Math.log(r[1])), "DanWood");
    add(
        (b, r) ->
            b[0].plus(wave(b[0].times(0).plus(12), b[1], b[2], r[1]))
                .plus(wave(b[3], b[4], b[5], r[1]))
                .plus(wave(b[6], b[7], b[8], r[1])),
        "ENSO");
    add(
        (b, r) ->
            decay(b[0], b[1], r[1])
                .plus(bump(b[2], b[3], b[4], r[1]))
                .plus(bump(b[5], b[6], b[7], r[1])),
        "Gauss1",
        "Gauss2",
        "Gauss3");
    add((b, r) -> rational(b, r[1]), "Hahn1", "Kirby2", "Thurber");
    add(
        (b, r) ->
            decay(b[0], b[1], r[1]).plus(decay(b[2], b[3], r[1])).plus(decay(b[4], b[5], r[1])),
        "Lanczos1",
        "Lanczos2",
        "Lanczos3");
    add(
        (b, r) ->
            b[0].times(b[1].plus(r[1]).times(r[1])).over(b[2].plus(r[1]).times(r[1]).plus(b[3])),
        "MGH09");
    add((b, r) -> b[0].plus(decay(b[1], b[3], r[1])).plus(decay(b[2], b[4], r[1])), "MGH17");
    add((b, r) -> b[0].minus(b[0].times(b[1].times(r[1] / 2).plus(1).pow(-2))), "Misra1b");
    add((b, r) -> b[0].minus(b[0].times(b[1].times(2 * r[1]).plus(1).pow(-0.5))), "Misra1c");
    add((b, r) -> b[0].times(b[1]).times(r[1]).over(b[1].times(r[1]).plus(1)), "Misra1d");
    add((b, r) -> b[0].minus(decay(b[1].times(r[1]), b[2], r[2])), "Nelson");
    add((b, r) -> b[0].over(b[1].minus(b[2].times(r[1])).exp().plus(1)), "Rat42");
    add(
        (b, r) ->
            b[0].minus(b[1].times(r[1]))
                .minus(b[2].over(b[3].times(-1).plus(r[1])).atan().times(1 / Math.PI)),
        "Roszman1");
  }

  @Test
  void getsFourDigitsFromNearlyEveryStartAndCertifiesNoMiss() throws IOException {
    List<String> misses = new ArrayList<>();
    for (String name : CURVES.keySet()) {
      List<String> lines = Files.readAllLines(TestFiles.shared("nist/" + name + ".dat"));
      List<double[]> parameters = parameters(lines);
      Objective objective = Dual.leastSquares(parameters.size(), residuals(name, lines));
      for (int start = 0; start < 2; start++) {
        Result result =
            Unsaddle.minimize(objective, column(parameters, start), Options.defaults().withEps(0));
        if (!agree(result.x(), column(parameters, 2), 1e-4)) {
          misses.add(name + " from start " + (start + 1) + ": " + result.message());
          assertFalse(result.isCertified(), misses.toString());
        }
      }
    }
    System.out.println(
        "NIST: " + (2 * CURVES.size() - misses.size()) + " of 46 starts; missed " + misses);
    assertEquals(23, CURVES.size());
    assertTrue(misses.size() <= 2, misses.toString());
  }

  @Test
  void certifiesEveryStartFromResidualsAloneWithItsStandardDeviations() throws IOException {
    for (String name : CURVES.keySet()) {
      List<String> lines = Files.readAllLines(TestFiles.shared("nist/" + name + ".dat"));
      List<double[]> parameters = parameters(lines);
      Function<Dual[], List<Dual>> residuals = residuals(name, lines);
      Function<double[], List<Dual>> at =
          x ->
              residuals.apply(
                  Arrays.stream(x).mapToObj(b -> new Dual(b, new double[0])).toArray(Dual[]::new));
      Objective objective =
          Objective.leastSquares(
              parameters.size(),
              at.apply(column(parameters, 2)).size(),
              (x, r) -> {
                List<Dual> values = at.apply(x);
                Arrays.setAll(r, i -> values.get(i).value());
              });
      for (int start = 0; start < 2; start++) {
        Result result = Unsaddle.minimize(objective, column(parameters, start));
        String story = name + " from start " + (start + 1) + ": " + result.message();
        assertTrue(result.isCertified() && agree(result.x(), column(parameters, 2), 1e-4), story);
        double[] errors = Unsaddle.standardErrors(objective, result.x());
        assertTrue(agree(errors, column(parameters, 3), 1e-3), story + Arrays.toString(errors));
      }
    }
  }

  /** Its unknowns are 239 and 0.00055, so no one step suits both differences. */
  @Test
  void valuesAloneSolveMisra1a() throws IOException {
    List<String> lines = Files.readAllLines(TestFiles.shared("nist/Misra1a.dat"));
    Objective.ValueAndGradient squares =
        Dual.of(residuals("Misra1a", lines).andThen(Dual::squares));
    Objective f = Objective.ofValues(2, b -> squares.evaluate(b, new double[2]));
    for (int start = 0; start < 2; start++) {
      Result result = Unsaddle.minimize(f, column(parameters(lines), start));
      assertTrue(result.isCertified(), result.message());
      assertTrue(agree(result.x(), column(parameters(lines), 2), 1e-6), result.message());
    }
  }

  /** Each row: start 1, start 2, the certified value and its standard deviation. */
  private static List<double[]> parameters(List<String> lines) {
    return lines.stream()
        .filter(line -> line.matches("\\s*b\\d+ =.*"))
        .map(line -> numbers(line.split("=")[1]))
        .toList();
  }

  private static Function<Dual[], List<Dual>> residuals(String name, List<String> lines) {
    List<double[]> rows =
        lines.stream().skip(60).filter(line -> !line.isBlank()).map(NistTest::numbers).toList();
    Curve curve = CURVES.get(name);
    boolean logarithmic = name.equals("Nelson");
    return b ->
        rows.stream()
            .map(row -> curve.at(b, row).plus(logarithmic ? -Math.log(row[0]) : -row[0]))
            .toList();
  }

  private static boolean agree(double[] actual, double[] certified, double share) {
    return IntStream.range(0, actual.length)
        .allMatch(j -> Math.abs(actual[j] - certified[j]) <= share * Math.abs(certified[j]));
  }

  private static double[] column(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.trim().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  private static void add(Curve curve, String... names) {
    for (String name : names) {
      CURVES.put(name, curve);
    }
  }

  private static Dual decay(Dual height, Dual rate, double x) {
    return height.times(rate.times(-x).exp());
  }

  private static Dual bump(Dual height, Dual centre, Dual width, double x) {
    return decay(height, centre.plus(-x).over(width).pow(2), 1);
  }

  private static Dual wave(Dual period, Dual cosine, Dual sine, double x) {
    Dual phase = period.pow(-1).times(2 * Math.PI * x);
    return cosine.times(phase.cos()).plus(sine.times(phase.sin()));
  }

  private static Dual rational(Dual[] b, double x) {
    int degree = b.length / 2;
    Dual numerator = b[0];
    Dual denominator = b[0].times(0).plus(1);
    for (int k = 1; k <= degree; k++) {
      numerator = numerator.plus(b[k].times(Math.pow(x, k)));
      denominator = denominator.plus(b[degree + k].times(Math.pow(x, k)));
    }
    return numerator.over(denominator);
  }
}
