package org.unsaddle.cli.internal.options;

import org.jspecify.annotations.Nullable;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.problem.internal.Require;
import picocli.CommandLine.Option;

/** The options that define the objective. */
public final class ModelOptions {
  @Option(
      names = "--loss",
      order = 100,
      paramLabel = "LOSS",
      completionCandidates = Candidates.Losses.class,
      description = "classify: sigmoid or logistic. regress: squared, cauchy or tukey.")
  private @Nullable String loss;

  @Option(
      names = "--positive",
      order = 101,
      paramLabel = "L1,L2",
      description = "classify: the labels that count as +1. By default the larger of two.")
  private @Nullable String positive;

  @Option(
      names = "--scale",
      order = 102,
      paramLabel = "S",
      description = "regress: what residuals are divided by.")
  private @Nullable Double scale;

  @Option(
      names = "--rank",
      order = 103,
      paramLabel = "K",
      description = "pca, complete, sense: the rank.")
  private @Nullable Integer rank;

  @Option(
      names = "--hidden",
      order = 104,
      paramLabel = "H1,H2",
      description = "mlp: the widths of the hidden layers.")
  private @Nullable String hidden;

  @Option(
      names = "--activation",
      order = 105,
      paramLabel = "ACTIVATION",
      completionCandidates = Candidates.Activations.class,
      description = "mlp: ${COMPLETION-CANDIDATES}.")
  private @Nullable String activation;

  @Option(
      names = "--no-intercept",
      order = 106,
      description = "classify, regress, complete: fit no intercept or offsets.")
  private boolean noIntercept;

  @Option(
      names = "--l2",
      order = 107,
      paramLabel = "W",
      description = "Add W/2 times the squared norm of the unknowns.")
  private @Nullable Double l2;

  @Option(
      names = "--l1",
      order = 108,
      paramLabel = "W",
      description = "Add W times the L1 norm of the unknowns, which gives exact zeros.")
  private double l1;

  /** For picocli. */
  public ModelOptions() {}

  /** Returns {@code model} with every option that was given, but for {@link #l1()}. */
  public Model apply(Model model) {
    Model set = model;
    if (loss != null) {
      set = set.withLoss(Loss.named(new Candidates.Losses().choose(loss)));
    }
    if (positive != null) {
      set = set.withPositive(SyntaxOptions.split(positive).toArray(String[]::new));
    }
    if (scale != null) {
      set = set.withScale(scale);
    }
    if (rank != null) {
      set = set.withRank(rank);
    }
    if (hidden != null) {
      set = set.withHidden(widths(hidden));
    }
    if (activation != null) {
      set = set.withActivation(Activation.named(new Candidates.Activations().choose(activation)));
    }
    if (noIntercept) {
      set = set.withIntercept(false);
    }
    return l2 == null ? set : set.withL2(l2);
  }

  /** The weight of the L1 term; 0 for none. */
  public double l1() {
    return Require.nonNegative("--l1", l1);
  }

  private static int[] widths(String list) {
    try {
      return SyntaxOptions.split(list).stream().mapToInt(Integer::parseInt).toArray();
    } catch (NumberFormatException notWhole) {
      throw new IllegalArgumentException(
          "--hidden takes whole numbers such as 128 or 64,32, not '" + list + "'.", notWhole);
    }
  }
}
