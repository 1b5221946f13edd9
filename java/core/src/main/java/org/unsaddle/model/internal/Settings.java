package org.unsaddle.model.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Loss;

/** The values of a model's options, by name. Immutable. */
public final class Settings {
  public static final String L2 = "l2";
  public static final String INTERCEPT = "intercept";
  public static final String LOSS = "loss";
  public static final String POSITIVE = "positive";
  public static final String SCALE = "scale";
  public static final String RANK = "rank";
  public static final String HIDDEN = "hidden";
  public static final String ACTIVATION = "activation";

  private final Map<String, Object> values;

  private Settings(Map<String, Object> values) {
    this.values = values;
  }

  /** Settings with the one option that every model has. */
  public static Settings ofL2(double l2) {
    return new Settings(Map.of(L2, l2));
  }

  /** These settings with one value added or replaced. An array is not copied. */
  public Settings with(String option, Object value) {
    Map<String, Object> changed = new HashMap<>(values);
    changed.put(option, Objects.requireNonNull(value, option));
    return new Settings(changed);
  }

  public double l2() {
    return (Double) get(L2);
  }

  public boolean intercept() {
    return (Boolean) get(INTERCEPT);
  }

  public Loss loss() {
    return (Loss) get(LOSS);
  }

  /** The positive labels; empty for the larger of two. */
  public List<String> positive() {
    return List.of((String[]) get(POSITIVE));
  }

  public double scale() {
    return (Double) get(SCALE);
  }

  public int rank() {
    return (Integer) get(RANK);
  }

  public int[] hidden() {
    return ((int[]) get(HIDDEN)).clone();
  }

  public Activation activation() {
    return (Activation) get(ACTIVATION);
  }

  /** A value as it is written on the command line. */
  String text(String option) {
    Object value = get(option);
    if (value instanceof String[] labels) {
      return String.join(",", labels);
    }
    if (value instanceof int[] widths) {
      return Arrays.stream(widths).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }
    return value instanceof Double number
        ? text(number)
        : value.toString().toLowerCase(Locale.ROOT);
  }

  /** Checkpoints compare this text, and that of Double.toString differs between Java versions. */
  private static String text(double number) {
    BigDecimal exact = new BigDecimal(number);
    BigDecimal shortest = exact.round(new MathContext(1));
    for (int digits = 2; shortest.doubleValue() != number; digits++) {
      shortest = exact.round(new MathContext(digits));
    }
    boolean plain = number >= 1e-6 && number < 1e15;
    return plain ? shortest.toPlainString() : shortest.toString().toLowerCase(Locale.ROOT);
  }

  private Object get(String option) {
    return Objects.requireNonNull(values.get(option), option);
  }
}
