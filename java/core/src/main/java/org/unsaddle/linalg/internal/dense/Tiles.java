package org.unsaddle.linalg.internal.dense;

/**
 * Splits matrix products among the workers. The tiles follow from the shapes alone and each has one
 * writer, so the thread count cannot change a bit of the result. No matrix is empty.
 */
final class Tiles {
  /** Multiply-adds below which a tile is not worth handing to another thread. */
  private static final long TILE_WORK = 1 << 21;

  /** Thinner tiles spend too much of their time on packing the operand that they share. */
  private static final int MIN_SIDE = 192;

  private static final int MAX_STRIPS = 64;
  private static final int MAX_BANDS = 16;
  private static final int PANEL = 128;

  private Tiles() {}

  static void gemm(
      Arena arena,
      double alpha,
      MatrixView a,
      boolean transposeA,
      MatrixView b,
      boolean transposeB,
      double beta,
      MatrixView c) {
    int depth = transposeA ? a.rows() : a.columns();
    Blas blas = arena.blas();
    boolean byRows = c.rows() >= c.columns();
    int side = byRows ? c.rows() : c.columns();
    int strips = parts(side, (long) c.rows() * c.columns() * depth, MAX_STRIPS);
    if (strips == 1) {
      blas.gemm(alpha, a, transposeA, b, transposeB, beta, c);
      return;
    }
    arena.parallel(
        strips,
        (strip, worker) -> {
          int first = edge(side, strips, strip);
          int count = edge(side, strips, strip + 1) - first;
          MatrixView left = byRows ? slice(a, transposeA, first, count) : a;
          MatrixView right = byRows ? b : slice(b, !transposeB, first, count);
          blas.gemm(
              alpha, left, transposeA, right, transposeB, beta, slice(c, !byRows, first, count));
        });
  }

  static void syrk(
      Arena arena, double alpha, MatrixView a, boolean transpose, double beta, MatrixView c) {
    int n = c.rows();
    int depth = transpose ? a.rows() : a.columns();
    Blas blas = arena.blas();
    int bands = parts(n, (long) n * n * depth / 4, MAX_BANDS);
    if (bands == 1) {
      blas.syrk(alpha, a, transpose, beta, c);
      return;
    }
    arena.parallel(
        bands * bands,
        (tile, worker) -> {
          // Diagonal by diagonal, so that the half-size tiles come last and even out the load.
          int band = tile % bands;
          int other = band - (bands - 1 - tile / bands);
          if (other < 0) {
            return;
          }
          int top = edge(n, bands, band);
          int height = edge(n, bands, band + 1) - top;
          int left = edge(n, bands, other);
          int width = edge(n, bands, other + 1) - left;
          MatrixView factor = slice(a, transpose, top, height);
          MatrixView target = c.block(top, left, height, width);
          if (other == band) {
            blas.syrk(alpha, factor, transpose, beta, target);
          } else {
            MatrixView second = slice(a, transpose, left, width);
            blas.gemm(alpha, factor, transpose, second, !transpose, beta, target);
          }
        });
  }

  /** The right-looking blocked factorisation, whose updates are parallel products. */
  static boolean cholesky(Arena arena, MatrixView a) {
    int n = a.rows();
    Blas blas = arena.blas();
    for (int first = 0; first < n; first += PANEL) {
      int width = Math.min(PANEL, n - first);
      int rest = n - first - width;
      MatrixView corner = a.block(first, first, width, width);
      if (!blas.potrf(corner)) {
        return false;
      }
      if (rest > 0) {
        MatrixView panel = a.block(first + width, first, rest, width);
        int strips = parts(rest, (long) rest * width * width, MAX_STRIPS);
        arena.parallel(
            strips,
            (strip, worker) -> {
              int top = edge(rest, strips, strip);
              blas.trsm(corner, slice(panel, false, top, edge(rest, strips, strip + 1) - top));
            });
        syrk(arena, -1, panel, false, 1, a.block(first + width, first + width, rest, rest));
      }
    }
    return true;
  }

  /** A power of two, which the usual thread counts divide. */
  private static int parts(int side, long work, int most) {
    long parts = Math.min(Math.min(side / MIN_SIDE, work / TILE_WORK), most);
    return Integer.highestOneBit((int) Math.max(1, parts));
  }

  private static int edge(int side, int parts, int part) {
    return part == parts ? side : (int) ((long) side * part / parts) & -8;
  }

  private static MatrixView slice(MatrixView m, boolean byColumns, int first, int count) {
    return byColumns ? m.block(0, first, m.rows(), count) : m.block(first, 0, count, m.columns());
  }
}
