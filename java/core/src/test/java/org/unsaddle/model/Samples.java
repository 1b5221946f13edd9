package org.unsaddle.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;

/** Small random models, each with its objective written out naively. */
final class Samples {
  static final double L2 = 0.03;

  private Samples() {}

  /** The loss of one term. */
  interface Term {
    double at(int term, double[] x);
  }

  /** A model, its terms, and how many leading unknowns are penalised. */
  record Sample(String name, Model model, int terms, int penalised, Term term) {
    double value(double[] x, int[] batch) {
      double penalty = Arrays.stream(x, 0, penalised).map(entry -> entry * entry).sum();
      return Arrays.stream(batch).mapToDouble(i -> term.at(i, x)).sum() / batch.length
          + L2 / 2 * penalty;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static List<Sample> all() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] dense = rows(random, 41, 9, 1);
    double[][] sparse = rows(random, 53, 49, 0.08);
    List<Sample> samples = new ArrayList<>();
    for (double[][] a : List.of(dense, sparse)) {
      Rows rows = a == dense ? Rows.of(a) : sparse(a);
      String storage = a == dense ? " dense" : " sparse";
      double[] y = normal(random, a.length, 1);
      int[] classes = random.ints(a.length, 0, 3).toArray();
      Dataset numbers = Dataset.of(rows, Labels.of(y));
      Dataset labelled = Dataset.of(rows, Labels.of(classes));
      List<Sample> some = new ArrayList<>(linear(a, y, classes, numbers, labelled));
      some.add(softmax(a, classes, labelled, a == dense));
      some.add(pca(a, rows, 3));
      some.add(sense(a, y, numbers));
      some.add(mlp(a, classes, labelled, Activation.TANH, 5));
      some.add(mlp(a, classes, labelled, Activation.SOFTPLUS, 9, 4));
      some.forEach(
          s ->
              samples.add(
                  new Sample(s.name + storage, s.model.withL2(L2), s.terms, s.penalised, s.term)));
    }
    samples.add(complete(random, 3, true));
    samples.add(complete(random, 10, false));
    return samples;
  }

  private static List<Sample> linear(
      double[][] a, double[] y, int[] classes, Dataset numbers, Dataset labelled) {
    int n = a.length;
    int d = a[0].length;
    Term margin = (i, x) -> dot(a[i], x) + (x.length > d ? x[d] : 0);
    Term z = (i, x) -> (classes[i] == 1 ? -1 : 1) * margin.at(i, x);
    Term r2 = (i, x) -> Math.pow((margin.at(i, x) - y[i]) / 1.7, 2);
    Model classify = Models.classify(labelled).withPositive("0", "2");
    Model regress = Models.regress(numbers).withScale(1.7);
    ScalarLoss poisson =
        ScalarLoss.of(
            (m, t) -> Math.exp(m) - t * m, (m, t) -> Math.exp(m) - t, (m, t) -> Math.exp(m));
    return List.of(
        new Sample(
            "sigmoid",
            classify.withLoss(Loss.SIGMOID),
            n,
            d,
            (i, x) -> 1 / (1 + Math.exp(z.at(i, x)))),
        new Sample(
            "logistic",
            classify.withIntercept(false),
            n,
            d,
            (i, x) -> Math.log(1 + Math.exp(-z.at(i, x)))),
        new Sample("squared", regress, n, d, (i, x) -> r2.at(i, x) / 2),
        new Sample(
            "cauchy",
            regress.withLoss(Loss.CAUCHY).withIntercept(false),
            n,
            d,
            (i, x) -> Math.log(1 + r2.at(i, x)) / 2),
        new Sample(
            "tukey",
            regress.withLoss(Loss.TUKEY),
            n,
            d,
            (i, x) -> (1 - Math.pow(Math.max(0, 1 - r2.at(i, x)), 3)) / 6),
        new Sample(
            "phase",
            Models.phase(numbers),
            n,
            d,
            (i, x) -> Math.pow(Math.pow(margin.at(i, x), 2) - y[i], 2) / 4),
        new Sample(
            "custom",
            Models.linear(numbers, poisson),
            n,
            d,
            (i, x) -> poisson.value(margin.at(i, x), y[i])));
  }

  static Sample softmax(double[][] a, int[] labels, Dataset data, boolean intercept) {
    int d = a[0].length;
    int classes = data.labels().classes().size();
    Term term =
        (i, x) -> {
          double[] scores = new double[classes];
          Arrays.setAll(
              scores,
              c ->
                  dot(a[i], Arrays.copyOfRange(x, c * d, (c + 1) * d))
                      + (intercept ? x[classes * d + c] : 0));
          return Math.log(Arrays.stream(scores).map(Math::exp).sum()) - scores[labels[i]];
        };
    Model model = Models.classify(data).withIntercept(intercept).withL2(L2);
    return new Sample("softmax " + classes, model, a.length, classes * d, term);
  }

  static Sample pca(double[][] a, Rows rows, int k) {
    int d = a[0].length;
    double[] mean = new double[d];
    Arrays.setAll(mean, j -> Arrays.stream(a).mapToDouble(row -> row[j]).sum() / a.length);
    Term term =
        (i, x) -> {
          double value = 0;
          for (int p = 0; p < k; p++) {
            double score = 0;
            double[] gram = new double[k];
            for (int j = 0; j < d; j++) {
              score += x[j * k + p] * (a[i][j] - mean[j]);
              for (int q = 0; q < k; q++) {
                gram[q] += x[j * k + p] * x[j * k + q];
              }
            }
            value += dot(gram, gram) / 4 - score * score / 2;
          }
          return value;
        };
    return new Sample("pca", Models.pca(rows).withRank(k).withL2(L2), a.length, d * k, term);
  }

  private static Sample sense(double[][] a, double[] y, Dataset data) {
    int m = (int) Math.sqrt(a[0].length);
    Term term = (i, x) -> Math.pow(dot(a[i], outer(x, m)) - y[i], 2) / 4;
    return new Sample("sense", Models.sense(data).withRank(2), a.length, 2 * m, term);
  }

  static Sample mlp(
      double[][] a, int[] classes, Dataset data, Activation activation, int... hidden) {
    Term term =
        (i, x) -> {
          double[] logits = logits(a[i], x, activation, hidden, 3);
          return Math.log(Arrays.stream(logits).map(Math::exp).sum()) - logits[classes[i]];
        };
    Model model = Models.mlp(data).withHidden(hidden).withActivation(activation).withL2(L2);
    return new Sample("mlp " + activation.label(), model, a.length, model.dimension(), term);
  }

  static double[] logits(
      double[] row, double[] x, Activation activation, int[] hidden, int classes) {
    double[] in = row;
    int at = 0;
    for (int layer = 0; layer <= hidden.length; layer++) {
      double[] out = new double[layer < hidden.length ? hidden[layer] : classes];
      for (int unit = 0; unit < out.length; unit++) {
        double z = x[at + out.length * in.length + unit];
        for (int j = 0; j < in.length; j++) {
          z += x[at + unit * in.length + j] * in[j];
        }
        double activated = activation == Activation.TANH ? Math.tanh(z) : Math.log1p(Math.exp(z));
        out[unit] = layer < hidden.length ? activated : z;
      }
      at += out.length * (in.length + 1);
      in = out;
    }
    return in;
  }

  private static Sample complete(SplittableRandom random, int k, boolean offsets) {
    int n = 150;
    int users = 11;
    int nodes = users + 14;
    int[] user =
        IntStream.range(0, n).map(t -> t < users ? users - 1 - t : random.nextInt(users)).toArray();
    int[] item = IntStream.range(0, n).map(t -> t < 14 ? t : random.nextInt(14)).toArray();
    double[] r = random.doubles(n, 1, 5).toArray();
    double mean = Arrays.stream(r).sum() / n;
    Ratings ratings =
        Ratings.of(
            Arrays.stream(user).mapToLong(u -> 7L * u).toArray(),
            Arrays.stream(item).mapToLong(j -> 100_000_000_000L * j).toArray(),
            r);
    Term term =
        (t, x) -> {
          double e =
              mean - r[t] + (offsets ? x[nodes * k + user[t]] + x[nodes * k + users + item[t]] : 0);
          for (int c = 0; c < k; c++) {
            e += x[user[t] * k + c] * x[(users + item[t]) * k + c];
          }
          return e * e / 2;
        };
    Model model = Models.complete(ratings).withRank(k).withIntercept(offsets).withL2(L2);
    return new Sample("complete " + k, model, n, nodes * (offsets ? k + 1 : k), term);
  }

  /** UUᵀ, flattened, for U with m rows. */
  static double[] outer(double[] u, int m) {
    int k = u.length / m;
    double[] square = new double[m * m];
    for (int at = 0; at < square.length; at++) {
      for (int c = 0; c < k; c++) {
        square[at] += u[at / m * k + c] * u[at % m * k + c];
      }
    }
    return square;
  }

  static double[][] rows(SplittableRandom random, int n, int d, double density) {
    double[][] rows = new double[n][d];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextDouble() < density ? random.nextGaussian() : 0);
    }
    return rows;
  }

  static Rows sparse(double[][] a) {
    int d = a[0].length;
    int[] starts = new int[a.length + 1];
    for (int i = 0; i < a.length; i++) {
      starts[i + 1] = starts[i] + (int) Arrays.stream(a[i]).filter(entry -> entry != 0).count();
    }
    int[] kept = IntStream.range(0, a.length * d).filter(at -> a[at / d][at % d] != 0).toArray();
    return Rows.sparse(
        d,
        starts,
        Arrays.stream(kept).map(at -> at % d).toArray(),
        Arrays.stream(kept).mapToDouble(at -> a[at / d][at % d]).toArray());
  }

  static double[] normal(SplittableRandom random, int size, double deviation) {
    double[] values = new double[size];
    Arrays.setAll(values, j -> deviation * random.nextGaussian());
    return values;
  }

  /** Over the length of {@code a}. */
  static double dot(double[] a, double[] x) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * x[j];
    }
    return sum;
  }
}
