package org.unsaddle.model.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Require;

/** The options and description that all models share. */
public abstract class AbstractModel implements Model, OracleSource {
  private static final int MOST_UNKNOWNS = Integer.MAX_VALUE - 16;

  protected final Settings settings;
  private final String name;
  private final List<String> optionNames;

  protected AbstractModel(String name, List<String> optionNames, Settings settings) {
    this.name = name;
    this.optionNames = optionNames;
    this.settings = settings;
  }

  protected AbstractModel(ModelKind kind, Settings settings) {
    this(kind.name(), kind.options(), settings);
  }

  /** The same model on the same data with other settings. */
  protected abstract Model with(Settings changed);

  /** The predictor at a checked point, which it may keep. */
  protected abstract Predictor predictorAt(double[] x);

  /** A model whose unset options have the values that this version of the defaults gives them. */
  public static Model withDefaults(Model model, int version) {
    return version == 1 && model instanceof AbstractModel own ? own.withFirstDefaults() : model;
  }

  /** This model with version 1 of the defaults, where that differs from the present one. */
  protected Model withFirstDefaults() {
    return this;
  }

  /** The warnings about a checked point. */
  protected List<String> warningsAt(double[] x) {
    return List.of();
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Map<String, String> options() {
    Settings resolved = resolvedSettings();
    Map<String, String> options = new LinkedHashMap<>();
    for (String option : optionNames) {
      String text = resolved.text(option);
      // Softmax has no positive labels.
      if (!text.isEmpty()) {
        options.put(option, text);
      }
    }
    return Collections.unmodifiableMap(options);
  }

  /** The settings in the one spelling that the data gives them. */
  protected Settings resolvedSettings() {
    return settings;
  }

  @Override
  public final String description() {
    StringJoiner line = new StringJoiner(" ").add(name);
    options().forEach((option, value) -> line.add(option + "=" + value));
    return line.toString();
  }

  @Override
  public double[] start(long seed) {
    return randomStart(seed);
  }

  @Override
  public final List<String> warnings(double[] x) {
    return warningsAt(Require.point("the point", x, dimension()));
  }

  @Override
  public final Predictor predictor(double[] x) {
    return predictorAt(Require.point("the point", x, dimension()));
  }

  @Override
  public final Model withL2(double l2) {
    return set(Settings.L2, Require.nonNegative("l2", l2));
  }

  @Override
  public final Model withIntercept(boolean intercept) {
    return set(Settings.INTERCEPT, intercept);
  }

  @Override
  public final Model withLoss(Loss loss) {
    return set(Settings.LOSS, loss);
  }

  @Override
  public final Model withPositive(String... labels) {
    Require.atLeast("the number of positive labels", labels.length, 1);
    return set(Settings.POSITIVE, List.of(labels).toArray(new String[0]));
  }

  @Override
  public final Model withScale(double scale) {
    return set(Settings.SCALE, Require.positive("scale", scale));
  }

  @Override
  public final Model withRank(int rank) {
    Require.atLeast("rank", rank, 1);
    return set(Settings.RANK, rank);
  }

  @Override
  public final Model withHidden(int... widths) {
    int[] copy = widths.clone();
    Require.atLeast("the number of hidden layers", copy.length, 1);
    for (int width : copy) {
      Require.atLeast("the width of a hidden layer", width, 1);
    }
    return set(Settings.HIDDEN, copy);
  }

  @Override
  public final Model withActivation(Activation activation) {
    return set(Settings.ACTIVATION, activation);
  }

  private Model set(String option, Object value) {
    if (!optionNames.contains(option)) {
      throw new IllegalArgumentException(
          name
              + " has no option '"
              + option
              + "'; it takes "
              + String.join(", ", optionNames)
              + ".");
    }
    return with(settings.with(option, value));
  }

  /** Returns {@code count} if one array can hold that many unknowns. */
  protected final int unknowns(long count) {
    return unknowns(count, MOST_UNKNOWNS);
  }

  /** Returns {@code count} if it is from 1 to {@code most}. */
  protected final int unknowns(long count, int most) {
    if (count == 0) {
      throw new IllegalArgumentException("The data has no columns, so there is nothing to fit.");
    }
    if (count > most) {
      throw new IllegalArgumentException(
          name
              + " would have "
              + count
              + " unknowns, and the limit is "
              + most
              + "; choose a smaller model.");
    }
    return (int) count;
  }

  /** Returns the rank if it is at most {@code most}, which {@code what} explains. */
  protected final int rankUpTo(int most, String what) {
    if (settings.rank() > most) {
      throw new IllegalArgumentException(
          "The rank "
              + settings.rank()
              + " is above "
              + what
              + "; choose a rank from 1 to "
              + most
              + ".");
    }
    return settings.rank();
  }

  @Override
  public final String toString() {
    return name;
  }
}
