package org.unsaddle.bench;

import static java.lang.Math.exp;
import static java.lang.Math.pow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One of NIST's nonlinear regressions, read from its file.
 *
 * @param parameters for each unknown: two starts, the certified value and its standard deviation
 * @param rows the response, then the predictors
 */
public record NistProblem(String name, List<double[]> parameters, List<double[]> rows) {
  private static final int HEADER_LINES = 60;

  /** Reads a {@code .dat} file, whose name tells the model. */
  public static NistProblem read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    return new NistProblem(
        file.getFileName().toString().replace(".dat", ""),
        lines.stream()
            .filter(line -> line.matches("\\s*b\\d+ =.*"))
            .map(line -> numbers(line.split("=", 2)[1]))
            .toList(),
        lines.stream()
            .skip(HEADER_LINES)
            .filter(line -> !line.isBlank())
            .map(NistProblem::numbers)
            .toList());
  }

  /** One of the four figures of every unknown. */
  public double[] column(int index) {
    return parameters.stream().mapToDouble(row -> row[index]).toArray();
  }

  /** Writes the residuals at b. */
  public void residuals(double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double[] row = rows.get(i);
      out[i] =
          name.equals("Nelson")
              ? b[0] - b[1] * row[1] * exp(-b[2] * row[2]) - Math.log(row[0])
              : curve(b, row[1]) - row[0];
    }
  }

  private double curve(double[] b, double x) {
    return switch (name) {
      case "Bennett5" -> b[0] * pow(b[1] + x, -1 / b[2]);
      case "BoxBOD", "Misra1a" -> b[0] * (1 - exp(-b[1] * x));
      case "Chwirut1", "Chwirut2" -> exp(-b[0] * x) / (b[1] + b[2] * x);
      case "DanWood" -> b[0] * pow(x, b[1]);
      case "Eckerle4" -> b[0] / b[1] * exp(-pow((x - b[2]) / b[1], 2) / 2);
      case "ENSO" ->
          b[0] + wave(b[1], b[2], x / 12) + wave(b[4], b[5], x / b[3]) + wave(b[7], b[8], x / b[6]);
      case "Gauss1", "Gauss2", "Gauss3" ->
          b[0] * exp(-b[1] * x)
              + b[2] * exp(-pow((x - b[3]) / b[4], 2))
              + b[5] * exp(-pow((x - b[6]) / b[7], 2));
      case "Hahn1", "Thurber" ->
          (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])));
      case "Kirby2" -> (b[0] + x * (b[1] + x * b[2])) / (1 + x * (b[3] + x * b[4]));
      case "Lanczos1", "Lanczos2", "Lanczos3" ->
          b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);
      case "MGH09" -> b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]);
      case "MGH10" -> b[0] * exp(b[1] / (x + b[2]));
      case "MGH17" -> b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]);
      case "Misra1b" -> b[0] * (1 - pow(1 + b[1] * x / 2, -2));
      case "Misra1c" -> b[0] * (1 - pow(1 + 2 * b[1] * x, -0.5));
      case "Misra1d" -> b[0] * b[1] * x / (1 + b[1] * x);
      case "Rat42" -> b[0] / (1 + exp(b[1] - b[2] * x));
      case "Rat43" -> b[0] / pow(1 + exp(b[1] - b[2] * x), 1 / b[3]);
      case "Roszman1" -> b[0] - b[1] * x - Math.atan(b[2] / (x - b[3])) / Math.PI;
      default -> throw new IllegalArgumentException("NIST has no model called " + name);
    };
  }

  private static double wave(double cosine, double sine, double turns) {
    return cosine * Math.cos(2 * Math.PI * turns) + sine * Math.sin(2 * Math.PI * turns);
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.trim().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}
