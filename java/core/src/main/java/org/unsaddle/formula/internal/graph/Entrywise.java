package org.unsaddle.formula.internal.graph;

import static org.unsaddle.formula.internal.graph.Leaf.number;

import java.util.List;
import java.util.Locale;
import org.unsaddle.formula.internal.kernel.Primitive;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** A built-in function of one or two matrices, entry by entry, with broadcasting. */
public final class Entrywise extends Op {
  private static final int LARGEST_INTEGER_POWER = 1 << 30;

  private final Primitive primitive;

  private Entrywise(Primitive primitive) {
    super(
        primitive == Primitive.INTEGER_POWER ? "pow" : primitive.name().toLowerCase(Locale.ROOT),
        primitive);
    this.primitive = primitive;
  }

  /** The function. */
  public Primitive primitive() {
    return primitive;
  }

  /** The Jacobian is diagonal, so one rule serves both modes: d times the partial derivative. */
  @Override
  Node tangent(Node y, int input, Node d) {
    Node a = y.input(0);
    Node b = y.input(y.inputs().size() - 1);
    return switch (primitive) {
      case EXPAND, ADD -> d;
      case SUB -> input == 0 ? d : negate(d);
      case MUL -> mul(d, input == 0 ? b : a);
      case DIV -> input == 0 ? div(d, b) : negate(mul(div(d, b), y));
      case POW, INTEGER_POWER ->
          input == 0
              ? mul(mul(d, b), power(a, sub(b, number(1))))
              : mul(d, mul(y, of(Primitive.LOG, a)));
      case SQUARE -> mul(mul(d, number(2)), a);
      case SQRT -> div(mul(d, number(0.5)), y);
      case EXP -> mul(d, y);
      case LOG -> div(d, a);
      case LOG1P -> div(d, add(a, number(1)));
      case TANH -> mul(d, sub(number(1), of(Primitive.SQUARE, y)));
      case SIGMOID -> mul(d, mul(y, sub(number(1), y)));
      case SOFTPLUS -> mul(d, of(Primitive.SIGMOID, a));
      case SIN -> mul(d, of(Primitive.COS, a));
      case COS -> negate(mul(d, of(Primitive.SIN, a)));
    };
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Sum.to(node.input(input).shape(), tangent(node, input, g));
  }

  @Override
  int degree(int[] inputs) {
    int last = inputs[inputs.length - 1];
    return switch (primitive) {
      case EXPAND, ADD, SUB -> Math.max(inputs[0], last);
      case MUL -> inputs[0] + last;
      case DIV -> inputs[0] + 2 * last;
      default -> 2 * (inputs[0] + last);
    };
  }

  @Override
  public double cost(Node node) {
    double entry =
        switch (primitive) {
          case EXPAND, ADD, SUB, MUL, SQUARE -> ENTRY_COST;
          case DIV, SQRT, INTEGER_POWER -> 0.5;
          case POW, SOFTPLUS -> 4;
          default -> 2;
        };
    return entry * node.shape().size();
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    throw new IllegalStateException("Entry-wise operations are compiled in chains.");
  }

  /** A function of one matrix. */
  public static Node of(Primitive f, Node a) {
    return of(f, a, a);
  }

  /** A function of two, with the work moved to the smallest matrices that give the same entries. */
  static Node of(Primitive f, Node a, Node b) {
    Shape shape = a.shape().broadcast(b.shape());
    if (is(Primitive.EXPAND, a) || is(Primitive.EXPAND, b)) {
      return expand(of(f, unexpanded(a), unexpanded(b)), shape);
    }
    double folded = f.apply(Leaf.valueOf(a), Leaf.valueOf(b));
    if (Double.isFinite(folded) && Double.isFinite(Leaf.valueOf(a) + Leaf.valueOf(b))) {
      return number(folded);
    }
    if (f == Primitive.MUL && (Leaf.valueOf(a) == 1 || Leaf.valueOf(b) == 1)) {
      return Leaf.valueOf(a) == 1 ? b : a;
    }
    if (f == Primitive.ADD && is(Primitive.MUL, b) && Leaf.valueOf(b.input(1)) == -1) {
      return sub(a, b.input(0));
    }
    // Unknowns are stored transposed, and this lets a penalty on them run in that order.
    if (shape.size() > 1 && Transpose.isFree(a) && Transpose.isFree(b)) {
      return Transpose.of(of(f, Transpose.of(a), Transpose.of(b)));
    }
    boolean binary = f.compareTo(Primitive.INTEGER_POWER) <= 0;
    return binary ? Node.of(new Entrywise(f), shape, a, b) : Node.of(new Entrywise(f), shape, a);
  }

  /** Repeats a single row or column to fill a shape. */
  static Node expand(Node a, Shape shape) {
    return a.shape().equals(shape)
        ? a
        : Node.of(new Entrywise(Primitive.EXPAND), shape, unexpanded(a));
  }

  /** A power. Only a whole number as the exponent allows a negative base. */
  static Node power(Node a, Node exponent) {
    double p = Leaf.valueOf(exponent);
    if (p == 0 || p == 1) {
      return p == 0 ? expand(number(1), a.shape()) : a;
    }
    if (p == 2 || p == 0.5) {
      return of(p == 2 ? Primitive.SQUARE : Primitive.SQRT, a);
    }
    boolean integer = p == Math.rint(p) && Math.abs(p) <= LARGEST_INTEGER_POWER;
    return of(integer ? Primitive.INTEGER_POWER : Primitive.POW, a, exponent);
  }

  static Node add(Node a, Node b) {
    return of(Primitive.ADD, a, b);
  }

  static Node sub(Node a, Node b) {
    return of(Primitive.SUB, a, b);
  }

  static Node mul(Node a, Node b) {
    return of(Primitive.MUL, a, b);
  }

  private static Node div(Node a, Node b) {
    return of(Primitive.DIV, a, b);
  }

  private static Node negate(Node a) {
    return mul(a, number(-1));
  }

  private static Node unexpanded(Node a) {
    return is(Primitive.EXPAND, a) ? a.input(0) : a;
  }

  private static boolean is(Primitive f, Node node) {
    return node.op() instanceof Entrywise op && op.primitive == f;
  }
}
