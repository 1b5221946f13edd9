package org.unsaddle.bench.calls;

import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.Expr;

/** A column of known numbers, or else a formula of the unknowns. A single row repeats. */
record Column(double[] numbers, @Nullable Expr formula) {
  static Column of(double... numbers) {
    return new Column(numbers, null);
  }

  static Column of(Expr formula) {
    return new Column(new double[0], formula);
  }

  static Column range(int first, int last) {
    return of(IntStream.rangeClosed(first, last).asDoubleStream().toArray());
  }

  Expr expr() {
    return formula != null
        ? formula
        : Expr.constant(
            Arrays.stream(numbers).mapToObj(a -> new double[] {a}).toArray(double[][]::new));
  }

  /** The numbers, repeated to this length. */
  double[] repeated(int length) {
    return IntStream.range(0, length).mapToDouble(k -> numbers[k % numbers.length]).toArray();
  }

  /** The rows at these indices, which count from 1. A formula is 0 beyond its ends. */
  Column at(Column indices) {
    int[] rows = Arrays.stream(indices.numbers).mapToInt(k -> (int) k - 1).toArray();
    if (formula == null) {
      return of(Arrays.stream(rows).mapToDouble(k -> numbers[k]).toArray());
    }
    int n = formula.rows();
    if (rows.length == 1 && rows[0] >= 0 && rows[0] < n) {
      return of(formula.sliceRows(rows[0], rows[0] + 1));
    }
    Arrays.setAll(rows, k -> rows[k] < 0 || rows[k] >= n ? n : rows[k]);
    return of(Expr.joinRows(formula, Expr.constant(0)).gather(rows));
  }

  Column with(String operator, Column other) {
    return switch (operator) {
      case "+" -> zip(other, Double::sum, Expr::add);
      case "-" -> zip(other, (a, b) -> a - b, Expr::sub);
      case "*" -> zip(other, (a, b) -> a * b, Expr::mul);
      case "/" -> zip(other, (a, b) -> a / b, Expr::div);
      case "%" -> zip(other, (a, b) -> a % b, (a, b) -> notSmooth(a));
      default ->
          zip(
              other,
              Math::pow,
              (a, b) -> other.numbers.length == 1 ? a.pow(other.numbers[0]) : a.pow(b));
    };
  }

  Column apply(String function) {
    return switch (function) {
      case "-" -> map(a -> -a, Expr::neg);
      case "exp" -> map(Math::exp, Expr::exp);
      case "log" -> map(Math::log, Expr::log);
      case "sqrt" -> map(Math::sqrt, Expr::sqrt);
      case "sin" -> map(Math::sin, Expr::sin);
      case "cos" -> map(Math::cos, Expr::cos);
      case "atan" -> map(Math::atan, Expr::atan);
      case "abs" -> map(Math::abs, Column::notSmooth);
      case "floor" -> map(Math::floor, Column::notSmooth);
      default -> throw new IllegalArgumentException("unknown function " + function);
    };
  }

  private Column map(DoubleUnaryOperator onNumbers, UnaryOperator<Expr> onFormula) {
    return formula == null
        ? of(Arrays.stream(numbers).map(onNumbers).toArray())
        : of(onFormula.apply(formula));
  }

  private Column zip(
      Column other, DoubleBinaryOperator onNumbers, BinaryOperator<Expr> onFormulas) {
    if (formula != null || other.formula != null) {
      return of(onFormulas.apply(expr(), other.expr()));
    }
    double[] left = repeated(Math.max(numbers.length, other.numbers.length));
    double[] right = other.repeated(left.length);
    Arrays.setAll(left, k -> onNumbers.applyAsDouble(left[k], right[k]));
    return of(left);
  }

  private static Expr notSmooth(Expr argument) {
    throw new IllegalArgumentException("only numbers may take this operation, not " + argument);
  }
}
