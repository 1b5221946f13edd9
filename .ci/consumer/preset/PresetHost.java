import example.Consumer;
import org.bytedeco.openblas.global.openblas;

/** A program that calls JavaCPP's OpenBLAS preset itself, before Unsaddle or only after it. */
final class PresetHost {
  private PresetHost() {}

  public static void main(String[] args) {
    if (args[0].equals("first")) {
      callThePreset();
    }
    Consumer.main(new String[] {args[1]});
    callThePreset();
    Consumer.main(new String[] {args[1]});
  }

  private static void callThePreset() {
    openblas.blas_set_num_threads(2);
    double[] values = new double[2];
    openblas.LAPACKE_dsyevd(
        openblas.LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', 2, new double[] {2, 1, 1, 2}, 2, values);
    double product = openblas.cblas_ddot(2, values, 1, new double[] {1, 3}, 1);
    if (!(Math.abs(product - 10) < 1e-13)) {
      throw new AssertionError(product);
    }
  }
}
