package org.unsaddle.bench;

import java.nio.file.Path;
import java.util.Arrays;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.io.DataFiles;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;

/** The objectives that jax_objectives.py also states, on the data that it saves in a folder. */
final class FormulaProblems {
  private static final double L2 = 1e-4;
  private static final int RANK = 10;

  private final Path folder;
  private final Path images;

  FormulaProblems(Path folder, Path images) {
    this.folder = folder;
    this.images = images;
  }

  Objective named(String name) {
    return switch (name) {
      case "sigmoid" -> sigmoid(Expr.data(DataFiles.readMatrix(images)), data("y"));
      case "softmax" -> softmax(Expr.data(DataFiles.readMatrix(images)), data("y"));
      case "autoencoder" -> autoencoder(Expr.data(DataFiles.readMatrix(images)));
      case "cp" -> cp(indices("i"), indices("j"), indices("k"), data("y"));
      case "atoms" -> atoms(indices("i"), indices("j"));
      case "mixture" -> mixture(data("a"));
      case "phase" -> phase(data("a"), data("y"));
      case "sense" -> sense(data("a"), data("y"));
      case "built-in-sigmoid" ->
          Models.classify(labelled(DataFiles.readMatrix(images)))
              .withLoss(Loss.SIGMOID)
              .withL2(L2)
              .withIntercept(false);
      case "built-in-phase" -> Models.phase(labelled(rows("a")));
      case "built-in-sense" -> Models.sense(labelled(rows("a"))).withRank(3);
      default -> throw new IllegalArgumentException("There is no problem " + name + ".");
    };
  }

  private static Formula sigmoid(Expr a, Expr y) {
    Expr w = Expr.unknown(a.columns(), 1);
    Expr loss = a.matmul(w).mul(y).neg().sigmoid();
    return Formula.of(loss.mean().add(w.square().sum().mul(L2 / 2)), w);
  }

  private static Formula softmax(Expr a, Expr y) {
    Expr w = Expr.unknown(a.columns(), y.columns());
    Expr z = a.matmul(w);
    Expr loss = z.logSumExp().sub(z.mul(y).rowSums());
    return Formula.of(loss.mean().add(w.square().sum().mul(L2 / 2)), w);
  }

  private static Formula autoencoder(Expr a) {
    Expr w1 = Expr.unknown(a.columns(), 32);
    Expr b1 = Expr.unknown(1, 32);
    Expr w2 = Expr.unknown(32, a.columns());
    Expr b2 = Expr.unknown(1, a.columns());
    Expr decoded = a.matmul(w1).add(b1).tanh().matmul(w2).add(b2);
    return Formula.of(decoded.sub(a).square().rowSums().mean(), w1, b1, w2, b2);
  }

  private static Formula cp(int[] i, int[] j, int[] k, Expr y) {
    Expr u = Expr.unknown(count(i), RANK);
    Expr v = Expr.unknown(count(j), RANK);
    Expr w = Expr.unknown(count(k), RANK);
    Expr error = u.gather(i).mul(v.gather(j)).mul(w.gather(k)).rowSums().sub(y);
    Expr size = u.square().sum().add(v.square().sum()).add(w.square().sum());
    return Formula.of(error.square().mean().add(size.mul(L2 / 2)), u, v, w);
  }

  private static Formula atoms(int[] i, int[] j) {
    Expr x = Expr.unknown(count(j), 3);
    Expr inverse6 = x.gather(i).sub(x.gather(j)).square().rowSums().pow(-3);
    return Formula.of(inverse6.square().sub(inverse6).sum().mul(4), x);
  }

  /** Gaussians with diagonal covariances; the constant of the density is left out. */
  private static Formula mixture(Expr a) {
    Expr logits = Expr.unknown(1, RANK);
    Expr means = Expr.unknown(a.columns(), RANK);
    Expr logPrecisions = Expr.unknown(a.columns(), RANK);
    Expr p = logPrecisions.exp();
    Expr offsets = logPrecisions.sub(p.mul(means.square())).columnSums().div(2).add(logits);
    Expr z = a.matmul(p.mul(means)).sub(a.square().matmul(p.div(2))).add(offsets);
    return Formula.of(logits.logSumExp().sub(z.logSumExp().mean()), logits, means, logPrecisions);
  }

  private static Formula phase(Expr a, Expr y) {
    Expr x = Expr.unknown(a.columns(), 1);
    return Formula.of(a.matmul(x).square().sub(y).square().mean().div(4), x);
  }

  private static Formula sense(Expr a, Expr y) {
    Expr u = Expr.unknown((int) Math.sqrt(a.columns()), 3);
    Expr square = u.matmul(u.transpose()).reshape(a.columns(), 1);
    return Formula.of(a.matmul(square).sub(y).square().mean().div(4), u);
  }

  double[] vector(String name) {
    return DataFiles.readVector(folder.resolve(name + ".npy"));
  }

  private Rows rows(String name) {
    return DataFiles.readMatrix(folder.resolve(name + ".npy"));
  }

  private Expr data(String name) {
    return Expr.data(rows(name));
  }

  private Dataset labelled(Rows rows) {
    return Dataset.of(rows, Labels.of(vector("y")));
  }

  private int[] indices(String name) {
    return Arrays.stream(vector(name)).mapToInt(index -> (int) index).toArray();
  }

  private static int count(int[] indices) {
    return Arrays.stream(indices).max().orElseThrow() + 1;
  }
}
