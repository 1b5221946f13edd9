package org.unsaddle.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.unsaddle.data.Rows;

/** A random formula over every operation, and its value at one point by plain loops. */
final class RandomGraph {
  /** An expression, and its entries at the point. */
  private record Known(Expr expr, double[][] at) {
    int rows() {
      return at.length;
    }

    int columns() {
      return at[0].length;
    }
  }

  private interface Entry {
    double at(int i, int j);
  }

  final Formula formula;
  final double[] x;
  final double value;

  private final SplittableRandom random;
  private final int[] sizes;
  private final List<Known> made = new ArrayList<>();
  private final List<Expr> unknowns = new ArrayList<>();
  private final List<Double> point = new ArrayList<>();

  RandomGraph(long seed) {
    random = new SplittableRandom(seed);
    // Around the widths of vectors, tiles and blocks.
    int tall = new int[] {7, 49, 200, 530}[random.nextInt(4)];
    sizes =
        new int[] {
          1, 1, 2 + random.nextInt(3), 5 + random.nextInt(9), 25 + random.nextInt(9), tall, tall
        };
    Known total = reduced(unknown(size(), size()));
    for (int part = 0; part < 3; part++) {
      Known next = reduced(of(size(), size(), 4));
      total = zip(total.expr.add(next.expr), total, next, Double::sum);
    }
    value = total.at[0][0];
    formula = Formula.of(total.expr, unknowns.toArray(new Expr[0]));
    x = point.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private int size() {
    return sizes[random.nextInt(sizes.length)];
  }

  /** A mean with uneven weights, so that no misplaced entry goes unseen. */
  private Known reduced(Known a) {
    Known weights =
        random.nextBoolean() ? constant(a.rows(), a.columns()) : data(a.rows(), a.columns());
    Known weighted = zip(a.expr.mul(weights.expr), a, weights, (p, q) -> p * q);
    double sum = 0;
    for (double[] row : weighted.at) {
      for (double entry : row) {
        sum += entry;
      }
    }
    return new Known(weighted.expr.mean(), new double[][] {{sum / a.rows() / a.columns()}});
  }

  private Known of(int rows, int columns, int depth) {
    if (random.nextInt(5) == 0) {
      for (int k = made.size() - 1; k >= 0; k--) {
        if (made.get(k).rows() == rows && made.get(k).columns() == columns) {
          return made.get(k);
        }
      }
    }
    Known result =
        depth == 0 || rows * columns > 20_000
            ? leaf(rows, columns)
            : operation(rows, columns, depth - 1);
    made.add(result);
    return result;
  }

  private Known leaf(int rows, int columns) {
    if (rows * columns > 20_000) {
      Known a = leaf(rows, 1);
      Known b = leaf(1, columns);
      return zip(a.expr.sub(b.expr), a, b, (p, q) -> p - q);
    }
    int kind = random.nextInt(5);
    return kind < 2
        ? unknown(rows, columns)
        : kind < 4 ? data(rows, columns) : constant(rows, columns);
  }

  private Known unknown(int rows, int columns) {
    columns = rows * columns > 20_000 ? 2 : columns;
    Known known = known(Expr.unknown(rows, columns), (i, j) -> random.nextDouble(-1, 1));
    unknowns.add(known.expr);
    for (double[] row : known.at) {
      for (double entry : row) {
        point.add(entry);
      }
    }
    return known;
  }

  private Known constant(int rows, int columns) {
    double[][] at = table(rows, columns, (i, j) -> random.nextDouble(-1, 2));
    return new Known(Expr.constant(at), at);
  }

  /** Stored as bytes, floats or doubles, and dense or sparse. */
  private Known data(int rows, int columns) {
    int type = random.nextInt(3);
    boolean sparse = random.nextInt(3) == 0;
    Entry dense =
        (i, j) ->
            type == 0
                ? random.nextInt(3)
                : type == 1 ? random.nextFloat() : random.nextDouble(-1, 1);
    double[][] at =
        table(rows, columns, (i, j) -> sparse && random.nextBoolean() ? 0 : dense.at(i, j));
    return new Known(Expr.data(sparse ? Samples.sparse(at) : Rows.of(at)), at);
  }

  private Known operation(int rows, int columns, int depth) {
    switch (random.nextInt(13)) {
      case 0, 1, 2:
        return function(of(rows, columns, depth));
      case 3, 4, 5:
        boolean both = random.nextBoolean();
        int form = random.nextInt(4);
        Known first = of(rows, both || form != 1 ? columns : 1, depth);
        Known second = of(both || form == 0 ? rows : 1, both || form % 2 == 1 ? columns : 1, depth);
        return random.nextBoolean() ? arithmetic(first, second) : arithmetic(second, first);
      case 6, 7, 8:
        int inner = size();
        return product(of(rows, inner, random.nextInt(depth + 1)), of(inner, columns, depth));
      case 9:
        Known a = of(columns, rows, depth);
        return random.nextBoolean()
            ? known(a.expr.transpose(), (i, j) -> a.at[j][i])
            : known(
                a.expr.reshape(rows, columns),
                (i, j) -> a.at[(i * columns + j) / rows][(i * columns + j) % rows]);
      case 10:
        Known source = of(size(), columns, depth);
        int[] chosen = random.ints(rows, 0, source.rows()).toArray();
        return known(source.expr.gather(chosen), (i, j) -> source.at[chosen[i]][j]);
      default:
        return random.nextBoolean() && Math.min(rows, columns) == 1
            ? reduction(rows, columns, depth)
            : part(rows, columns, depth);
    }
  }

  private Known function(Known a) {
    Known positive = map(a, e -> e.square().add(0.5), v -> v * v + 0.5);
    return switch (random.nextInt(14)) {
      case 0 -> map(positive, Expr::sqrt, Math::sqrt);
      case 1 -> map(a, e -> e.tanh().exp(), v -> Math.exp(Math.tanh(v)));
      case 2 -> map(positive, Expr::log, Math::log);
      case 3 -> map(positive, e -> e.sub(1).log1p(), v -> Math.log1p(v - 1));
      case 4 -> map(a, Expr::sigmoid, v -> 1 / (1 + Math.exp(-v)));
      case 5 -> map(a, Expr::softplus, v -> Math.log1p(Math.exp(v)));
      case 6 -> map(a, Expr::sin, Math::sin);
      case 7 -> map(a, Expr::cos, Math::cos);
      case 8 -> map(a, Expr::atan, Math::atan);
      case 9 -> map(positive, e -> e.pow(-3).div(8), v -> Math.pow(v, -3) / 8);
      case 10 -> map(positive, e -> e.pow(0.3), v -> Math.pow(v, 0.3));
      case 11 -> map(a, e -> e.tanh().pow(3), v -> Math.pow(Math.tanh(v), 3));
      case 12 -> map(a, e -> e.map(Math::sin, Math::cos, v -> -Math.sin(v)), Math::sin);
      default -> map(a, Expr::neg, v -> -v);
    };
  }

  private Known arithmetic(Known a, Known b) {
    return switch (random.nextInt(6)) {
      case 0 -> zip(a.expr.add(b.expr), a, b, Double::sum);
      case 1 -> zip(a.expr.sub(b.expr), a, b, (p, q) -> p - q);
      case 2 -> zip(a.expr.div(b.expr.square().add(1)), a, b, (p, q) -> p / (q * q + 1));
      case 3 ->
          zip(
              a.expr.sin().add(2).pow(b.expr.cos()),
              a,
              b,
              (p, q) -> Math.pow(Math.sin(p) + 2, Math.cos(q)));
      default -> zip(a.expr.mul(b.expr), a, b, (p, q) -> p * q);
    };
  }

  private Known product(Known a, Known b) {
    return known(
        a.expr.matmul(b.expr).div(a.columns()),
        (i, j) -> {
          double sum = 0;
          for (int k = 0; k < a.columns(); k++) {
            sum += a.at[i][k] * b.at[k][j];
          }
          return sum / a.columns();
        });
  }

  private Known reduction(int rows, int columns, int depth) {
    int length = size();
    boolean down = columns > 1 || (rows == 1 && random.nextBoolean());
    boolean soft = !down && random.nextBoolean();
    Known a = down ? of(length, columns, depth) : of(rows, length, depth);
    return known(
        soft ? a.expr.logSumExp() : (down ? a.expr.columnSums() : a.expr.rowSums()).div(length),
        (i, j) -> {
          double sum = 0;
          for (int k = 0; k < length; k++) {
            sum += down ? a.at[k][j] : soft ? Math.exp(a.at[i][k]) : a.at[i][k];
          }
          return soft ? Math.log(sum) : sum / length;
        });
  }

  /** A slice or a join. */
  private Known part(int rows, int columns, int depth) {
    int kind = random.nextInt(4);
    if (kind == 0 && columns > 1) {
      int cut = random.nextInt(1, columns);
      Known a = of(rows, cut, depth);
      Known b = of(rows, columns - cut, depth);
      return known(
          Expr.joinColumns(a.expr, b.expr), (i, j) -> j < cut ? a.at[i][j] : b.at[i][j - cut]);
    }
    if (kind == 1 && rows > 1) {
      int cut = random.nextInt(1, rows);
      Known a = of(cut, columns, depth);
      Known b = of(rows - cut, columns, depth);
      return known(
          Expr.joinRows(a.expr, b.expr), (i, j) -> i < cut ? a.at[i][j] : b.at[i - cut][j]);
    }
    int top = random.nextInt(2);
    int left = random.nextInt(3);
    Known a = of(rows + 2 * top, columns + left + random.nextInt(2), depth);
    return known(
        a.expr.sliceRows(top, top + rows).sliceColumns(left, left + columns),
        (i, j) -> a.at[top + i][left + j]);
  }

  private static Known map(Known a, UnaryOperator<Expr> built, DoubleUnaryOperator f) {
    return known(built.apply(a.expr), (i, j) -> f.applyAsDouble(a.at[i][j]));
  }

  private static Known zip(Expr expr, Known a, Known b, DoubleBinaryOperator f) {
    return known(
        expr,
        (i, j) ->
            f.applyAsDouble(
                a.at[i % a.rows()][j % a.columns()], b.at[i % b.rows()][j % b.columns()]));
  }

  private static Known known(Expr expr, Entry entry) {
    return new Known(expr, table(expr.rows(), expr.columns(), entry));
  }

  private static double[][] table(int rows, int columns, Entry entry) {
    double[][] table = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        table[i][j] = entry.at(i, j);
      }
    }
    return table;
  }
}
