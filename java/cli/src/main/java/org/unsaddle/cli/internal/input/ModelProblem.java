package org.unsaddle.cli.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** A problem that is a {@link Model}. That is built on first use, which is after loading. */
public abstract class ModelProblem implements Problem {
  private final Supplier<Model> builder;
  private double l1;
  private @Nullable Model built;

  /** The model from {@code builder}, plus an L1 term unless its weight is 0. */
  protected ModelProblem(Supplier<Model> builder, double l1) {
    this.builder = builder;
    this.l1 = l1;
  }

  @Override
  public double l1() {
    return l1;
  }

  @Override
  public void repenalise(Model changed, double l1) {
    built = changed;
    this.l1 = l1;
  }

  @Override
  public Model model() {
    if (built == null) {
      built = builder.get();
    }
    return built;
  }

  @Override
  public Objective objective() {
    return l1 == 0 ? model() : model().plus(Proximal.l1(l1));
  }

  @Override
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>(model().options());
    if (l1 != 0) {
      options.put("l1", l1Text());
    }
    return options;
  }

  @Override
  public String description() {
    return model().description() + (l1 == 0 ? "" : " l1=" + l1Text());
  }

  /** Checkpoints compare this text, and that of Double.toString differs between Java versions. */
  private String l1Text() {
    return new BigDecimal(l1, new MathContext(15)).stripTrailingZeros().toPlainString();
  }

  @Override
  public double[] start(long seed) {
    return model().start(seed);
  }

  @Override
  public double[] randomStart(long seed) {
    return model().randomStart(seed);
  }

  @Override
  public Predictor predictor(double[] x) {
    return model().predictor(x);
  }

  @Override
  public List<String> warnings(double[] x) {
    return model().warnings(x);
  }
}
