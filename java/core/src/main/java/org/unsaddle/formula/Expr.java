package org.unsaddle.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.formula.internal.graph.Entrywise;
import org.unsaddle.formula.internal.graph.Leaf;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Operations;
import org.unsaddle.formula.internal.graph.ScalarFunction;
import org.unsaddle.formula.internal.graph.Shape;
import org.unsaddle.formula.internal.graph.SpecialFunctions;
import org.unsaddle.formula.internal.kernel.Primitive;

/**
 * An immutable matrix-valued expression, from which a {@link Formula} is made. Building one
 * computes nothing; shapes that do not fit throw {@link IllegalArgumentException} at once.
 *
 * <p>Arithmetic and functions work entry by entry. In arithmetic, a single row or column is
 * repeated to match the other side. Rows and columns count from 0.
 */
public final class Expr {
  private final Node node;

  private Expr(Node node) {
    this.node = node;
  }

  /** A matrix of unknowns. */
  public static Expr unknown(int rows, int columns) {
    requireShape(rows, columns);
    return new Expr(Operations.unknown(rows, columns));
  }

  /** Data with one row for each term of a sum. It is not copied, so keep it open. */
  public static Expr data(Rows rows) {
    return new Expr(Operations.data(RowsAccess.matrix(rows)));
  }

  /** A copy of a fixed matrix. */
  public static Expr constant(double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    requireShape(rows.length, columns);
    double[] entries = new double[rows.length * columns];
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != columns) {
        throw new IllegalArgumentException(
            "Row " + i + " has " + rows[i].length + " entries, but row 0 has " + columns + ".");
      }
      for (int j = 0; j < columns; j++) {
        entries[j * rows.length + i] = requireFinite(rows[i][j]);
      }
    }
    return new Expr(Leaf.constant(Shape.whole(rows.length, columns), entries));
  }

  /** A fixed number, as a 1 x 1 matrix. */
  public static Expr constant(double value) {
    return new Expr(Leaf.number(requireFinite(value)));
  }

  /** Matrices with equally many rows, side by side. */
  public static Expr joinColumns(Expr... parts) {
    return join("joinColumns", parts, true);
  }

  /** Matrices with equally many columns, one above another. */
  public static Expr joinRows(Expr... parts) {
    return join("joinRows", parts, false);
  }

  /** The number of rows. */
  public int rows() {
    return node.shape().rows();
  }

  /** The number of columns. */
  public int columns() {
    return node.shape().columns();
  }

  /** Each entry plus that of {@code other}. */
  public Expr add(Expr other) {
    return combine("add", Primitive.ADD, other);
  }

  /** Each entry plus a number. */
  public Expr add(double number) {
    return add(constant(number));
  }

  /** Each entry minus that of {@code other}. */
  public Expr sub(Expr other) {
    return combine("sub", Primitive.SUB, other);
  }

  /** Each entry minus a number. */
  public Expr sub(double number) {
    return sub(constant(number));
  }

  /** Each entry times that of {@code other}. */
  public Expr mul(Expr other) {
    return combine("mul", Primitive.MUL, other);
  }

  /** Each entry times a number. */
  public Expr mul(double number) {
    return mul(constant(number));
  }

  /** Each entry divided by that of {@code other}. */
  public Expr div(Expr other) {
    return combine("div", Primitive.DIV, other);
  }

  /** Each entry divided by a number. */
  public Expr div(double number) {
    return div(constant(number));
  }

  /** Each entry, which must be positive, to the power of that of {@code exponent}. */
  public Expr pow(Expr exponent) {
    return combine("pow", Primitive.POW, exponent);
  }

  /** Each entry to a power. A negative entry needs a whole number as the exponent. */
  public Expr pow(double exponent) {
    return pow(constant(exponent));
  }

  /** −x. */
  public Expr neg() {
    return mul(-1);
  }

  /** x². */
  public Expr square() {
    return new Expr(Entrywise.of(Primitive.SQUARE, node));
  }

  /** The square root. */
  public Expr sqrt() {
    return new Expr(Entrywise.of(Primitive.SQRT, node));
  }

  /** eˣ. */
  public Expr exp() {
    return new Expr(Entrywise.of(Primitive.EXP, node));
  }

  /** The natural logarithm. */
  public Expr log() {
    return new Expr(Entrywise.of(Primitive.LOG, node));
  }

  /** ln(1 + x), accurate near 0. */
  public Expr log1p() {
    return new Expr(Entrywise.of(Primitive.LOG1P, node));
  }

  /** The hyperbolic tangent. */
  public Expr tanh() {
    return new Expr(Entrywise.of(Primitive.TANH, node));
  }

  /** 1 / (1 + e⁻ˣ). */
  public Expr sigmoid() {
    return new Expr(Entrywise.of(Primitive.SIGMOID, node));
  }

  /** ln(1 + eˣ), which does not overflow. */
  public Expr softplus() {
    return new Expr(Entrywise.of(Primitive.SOFTPLUS, node));
  }

  /** The sine, of radians. */
  public Expr sin() {
    return new Expr(Entrywise.of(Primitive.SIN, node));
  }

  /** The cosine, of radians. */
  public Expr cos() {
    return new Expr(Entrywise.of(Primitive.COS, node));
  }

  /** The inverse tangent. */
  public Expr atan() {
    return new Expr(ScalarFunction.of("atan", node, SpecialFunctions.ATAN));
  }

  /** The error function. */
  public Expr erf() {
    return new Expr(ScalarFunction.of("erf", node, SpecialFunctions.ERF));
  }

  /** ln Γ(x), for positive x. */
  public Expr logGamma() {
    return new Expr(ScalarFunction.of("logGamma", node, SpecialFunctions.LOG_GAMMA));
  }

  /**
   * Your own function of each entry, with its first and second derivatives. All three may be called
   * from several threads at once, and must depend on their argument alone.
   */
  public Expr map(
      DoubleUnaryOperator function, DoubleUnaryOperator first, DoubleUnaryOperator second) {
    return new Expr(
        ScalarFunction.of(ScalarFunction.USERS, node, List.of(function, first, second)));
  }

  /** The matrix product. */
  public Expr matmul(Expr right) {
    if (columns() != right.rows()) {
      throw mismatch("matmul", right, "the first's columns must be as many as the second's rows");
    }
    return new Expr(Operations.matmul(node, right.node));
  }

  /** The transpose. */
  public Expr transpose() {
    return new Expr(Operations.transpose(node));
  }

  /** The sum of all entries. */
  public Expr sum() {
    return new Expr(Operations.sum(node, true, true));
  }

  /** The mean of all entries. */
  public Expr mean() {
    return sum().div((double) node.shape().size());
  }

  /** The sum of each row, as a column. */
  public Expr rowSums() {
    return new Expr(Operations.sum(node, false, true));
  }

  /** The sum of each column, as a row. */
  public Expr columnSums() {
    return new Expr(Operations.sum(node, true, false));
  }

  /** ln Σ eˣ over each row, as a column. It does not overflow. */
  public Expr logSumExp() {
    return new Expr(Operations.logSumExp(node));
  }

  /** The matrix whose row i is row {@code rows[i]} of this one: a row for each term of a sum. */
  public Expr gather(int[] rows) {
    int[] copy = rows.clone();
    requireShape(copy.length, columns());
    for (int row : copy) {
      if (row < 0 || row >= rows()) {
        throw new IllegalArgumentException(
            "gather: a " + node.shape() + " matrix has no row " + row + ".");
      }
    }
    return new Expr(Operations.gather(node, copy));
  }

  /** The rows from {@code from} up to, but not including, {@code to}. */
  public Expr sliceRows(int from, int to) {
    requireRange("sliceRows", from, to, rows());
    return new Expr(Operations.sliceRows(node, from, to));
  }

  /** The columns from {@code from} up to, but not including, {@code to}. */
  public Expr sliceColumns(int from, int to) {
    requireRange("sliceColumns", from, to, columns());
    return new Expr(Operations.sliceColumns(node, from, to));
  }

  /** The same entries, taken by rows, in another shape. */
  public Expr reshape(int rows, int columns) {
    if (rows < 1 || (long) rows * columns != node.shape().size()) {
      throw new IllegalArgumentException(
          "reshape: " + node.shape() + " and " + rows + " x " + columns + " differ in size.");
    }
    return new Expr(Operations.reshape(node, rows, columns));
  }

  @Override
  public String toString() {
    return "a " + node.shape() + " expression";
  }

  Node node() {
    return node;
  }

  static List<Node> nodes(Expr[] expressions) {
    List<Node> nodes = new ArrayList<>();
    for (Expr expression : expressions) {
      nodes.add(expression.node);
    }
    return nodes;
  }

  private Expr combine(String name, Primitive f, Expr other) {
    if (!broadcasts(rows(), other.rows()) || !broadcasts(columns(), other.columns())) {
      throw mismatch(name, other, "rows and columns must each be equally many, or 1 on one side");
    }
    return new Expr(Operations.combine(f, node, other.node));
  }

  private static boolean broadcasts(int a, int b) {
    return a == b || a == 1 || b == 1;
  }

  private static Expr join(String name, Expr[] parts, boolean sideBySide) {
    if (parts.length == 0) {
      throw new IllegalArgumentException(name + " needs at least one matrix.");
    }
    for (Expr part : parts) {
      if (sideBySide ? part.rows() != parts[0].rows() : part.columns() != parts[0].columns()) {
        throw parts[0].mismatch(
            name, part, (sideBySide ? "rows" : "columns") + " must be equally many");
      }
    }
    return new Expr(Operations.join(nodes(parts), sideBySide));
  }

  private IllegalArgumentException mismatch(String name, Expr other, String rule) {
    return new IllegalArgumentException(
        name + ": " + node.shape() + " and " + other.node.shape() + " do not fit; " + rule + ".");
  }

  private void requireRange(String name, int from, int to, int length) {
    if (from < 0 || from >= to || to > length) {
      throw new IllegalArgumentException(
          name
              + ": a "
              + node.shape()
              + " matrix has no range from "
              + from
              + " up to "
              + to
              + ".");
    }
  }

  private static void requireShape(int rows, int columns) {
    if (rows < 1 || columns < 1) {
      throw new IllegalArgumentException(
          "A matrix needs at least one row and one column, not " + rows + " x " + columns + ".");
    }
  }

  private static double requireFinite(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("A constant must be finite, not " + value + ".");
    }
    return value;
  }
}
