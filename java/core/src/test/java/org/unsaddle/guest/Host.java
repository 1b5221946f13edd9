package org.unsaddle.guest;

import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.io.InputException;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.ByteRowBuilder;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.store.internal.Folder;

/** Somebody else's program, which uses the library in a JVM of its own. Run it with -ea. */
public final class Host {
  private static final Backend BACKEND = Backend.named(System.getProperty("backend", "auto"));
  private static final long MEGABYTE = 1 << 20;

  private Host() {}

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "solve" -> solveAndReport();
      case "musl" -> solveOnMusl();
      case "traces" -> leaveNoTraces();
      case "loaders" -> solveInTwoClassLoaders();
      case "host-first" -> NeighbourHost.run(true);
      case "host-second" -> NeighbourHost.run(false);
      case "claim" -> System.out.println(canClaim(Path.of(System.getProperty("folder"))));
      case "factor" -> factor();
      case "crowd" -> solveInACrowd();
      case "repeat" -> solveRepeatedly();
      case "large" -> solveOutsideTheHeap();
      case "huge" -> passTwoBillionEntries();
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  /** Fits exact linear data, whose answer is known. */
  private static Result solve(int seed, int n, int d, int threads) {
    Random random = new Random(seed);
    double[][] a = new double[n][];
    double[] y = new double[n];
    for (int i = 0; i < n; i++) {
      a[i] = random.doubles(d, -1, 1).toArray();
      y[i] = Arrays.stream(a[i]).sum();
    }
    // Never closed, as a careless caller would leave them.
    return fitOnes(Rows.of(a), y, Options.defaults().withThreads(threads));
  }

  private static Result fitOnes(Rows rows, double[] y, Options options) {
    Model model = Models.regress(Dataset.of(rows, Labels.of(y))).withL2(0).withIntercept(false);
    Result result =
        Unsaddle.minimize(
            model, new double[rows.columns()], options.withBackend(BACKEND).withEps(1e-8));
    assert result.isCertified() : result.message();
    assert Arrays.stream(result.x()).allMatch(w -> Math.abs(w - 1) < 1e-6);
    return result;
  }

  /** Prints the back end that ran; after a fallback, also why, and what asking for native says. */
  private static void solveAndReport() {
    System.out.println(solve(0, 200, 20, 2).backend().label());
    try (Engine engine = Engine.open(BACKEND, 1)) {
      if (engine.isFallback()) {
        System.out.println(engine.reason());
        Engine.open(Backend.NATIVE, 1).close();
      }
    } catch (IllegalArgumentException refusal) {
      System.out.println(refusal.getMessage());
    }
  }

  /** Looks like a JVM on musl, which has musl's loader mapped. */
  private static void solveOnMusl() throws IOException {
    Path loader =
        Files.write(Path.of(System.getProperty("folder"), "ld-musl-x86_64.so.1"), new byte[1]);
    try (FileChannel channel = FileChannel.open(loader)) {
      MappedByteBuffer mapping = channel.map(FileChannel.MapMode.READ_ONLY, 0, 1);
      solveAndReport();
      assert foreignLibraries().isEmpty() : foreignLibraries();
      Reference.reachabilityFence(mapping);
    }
  }

  private static void leaveNoTraces() throws IOException {
    // The JDK records the time zone in a property when it is first asked for it.
    TimeZone.getDefault();
    Map<Object, Object> before = new HashMap<>(System.getProperties());
    solve(0, 9000, 20, 3);
    try (Engine engine = Engine.open(BACKEND, 1)) {
      Matrix matrix = engine.matrix(3, 3);
      matrix.addToDiagonal(1);
      assert matrix.eigen()[0] == 1;
    }
    assert before.equals(System.getProperties());
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      assert !thread.getName().startsWith("unsaddle") : thread;
      assert thread.isDaemon() || thread == Thread.currentThread() : thread;
    }
    // A thread that native code starts would keep the process's name.
    try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
      int unnamed = 0;
      for (Path task : tasks.toList()) {
        unnamed += isUnnamed(task) ? 1 : 0;
      }
      assert unnamed <= 2 : unnamed + " threads, where the launcher has two";
    }
    System.out.println(foreignLibraries().isEmpty() ? "no native code" : "native code");
  }

  private static boolean isUnnamed(Path task) {
    try {
      return Files.readString(task.resolve("comm")).equals("java\n");
    } catch (IOException ended) {
      return false;
    }
  }

  /** Public, for another class loader to call. */
  public static boolean canClaim(Path folder) {
    try {
      Folder.claim(folder).close();
      return true;
    } catch (InputException refused) {
      return false;
    }
  }

  /** Uses the products of BLAS, and LAPACK. */
  private static void factor() {
    try (Engine engine = Engine.open(BACKEND, 1)) {
      Matrix matrix = engine.matrix(40, 40);
      matrix.write(new Random(0).doubles(1600).toArray());
      Matrix square = engine.matrix(40, 40);
      square.gemm(1, matrix, true, matrix, false, 0);
      square.multiply(new double[40], new double[40]);
      assert square.eigen()[0] > 0;
    }
  }

  private static List<String> foreignLibraries() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.matches(".*/lib[^/]*(jni|blas|lapack|netlib)[^/]*"))
        .toList();
  }

  static URLClassLoader newClassLoader() throws IOException {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      path.add(new File(entry).toURI().toURL());
    }
    return new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
  }

  private static void solveInTwoClassLoaders() throws Exception {
    try (URLClassLoader first = newClassLoader();
        URLClassLoader second = newClassLoader()) {
      for (ClassLoader loader : List.of(first, second, first)) {
        Object arguments = new String[] {"solve"};
        loader
            .loadClass(Host.class.getName())
            .getMethod("main", String[].class)
            .invoke(null, arguments);
      }
      if (Files.exists(Path.of("/proc/self/maps"))) {
        // Each mapping of a library has one part that starts at offset 0.
        List<String> copies =
            foreignLibraries().stream()
                .filter(line -> line.matches(".* 00000000 .*blas[.]so[.].*"))
                .toList();
        assert copies.size() <= 1 : copies;
      }
    }
  }

  /** Nothing is loaded before 200 threads with small stacks all start to solve. */
  private static void solveInACrowd() throws Exception {
    int solves = 200;
    CyclicBarrier start = new CyclicBarrier(solves);
    List<FutureTask<double[]>> answers = new ArrayList<>();
    for (int i = 0; i < solves; i++) {
      int seed = i % 10;
      answers.add(
          new FutureTask<>(
              () -> {
                start.await();
                return solveAndDecompose(seed, 2);
              }));
      new Thread(null, answers.get(i), "solve-" + i, 256 * 1024).start();
    }
    for (FutureTask<double[]> answer : answers) {
      answer.get();
    }
    for (int seed = 0; seed < 10; seed++) {
      double[] serial = solveAndDecompose(seed, 1);
      for (int i = seed; i < solves; i += 10) {
        assert Arrays.equals(serial, answers.get(i).get());
      }
    }
  }

  static double[] solveAndDecompose(int seed, int threads) {
    double[] x = solve(seed, 200, 30, threads).x();
    try (Engine engine = Engine.open(BACKEND, threads)) {
      Matrix matrix = engine.matrix(30, 30);
      matrix.write(new Random(seed).doubles(900).toArray());
      x[0] += matrix.eigen()[0];
    }
    return x;
  }

  /** The rows alone come to 800 MB. Prints by how many megabytes the second half grew. */
  private static void solveRepeatedly() throws IOException {
    long[] peaks = new long[2];
    for (int i = 0; i < 10_000; i++) {
      solve(i, 500, 20, 2);
      if (i % 50 == 0) {
        peaks[i / 5000] = Math.max(peaks[i / 5000], residentBytes());
      }
    }
    System.out.println((peaks[1] - peaks[0]) / MEGABYTE);
  }

  /** Prints the resident size that 305 MB of rows and their solve add, in megabytes. */
  private static void solveOutsideTheHeap() throws IOException {
    long before = residentBytes();
    int n = 200_000;
    Random random = new Random(1);
    double[] y = new double[n];
    double[] row = new double[200];
    RowBuilder builder = RowBuilder.dense(BACKEND, row.length);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < row.length; j++) {
        row[j] = random.nextDouble() - 0.5;
        y[i] += row[j];
      }
      builder.add(row);
    }
    try (Rows rows = RowsAccess.rows(builder.build())) {
      fitOnes(rows, y, Options.defaults().withThreads(2));
      System.out.println((residentBytes() - before) / MEGABYTE);
    }
  }

  /** Row i holds i % 251 throughout. */
  private static void passTwoBillionEntries() {
    int d = 1 << 12;
    int n = (1 << 19) + 1000;
    byte[] row = new byte[d];
    ByteRowBuilder builder = new ByteRowBuilder(BACKEND, d, 1);
    long total = 0;
    for (int i = 0; i < n; i++) {
      Arrays.fill(row, (byte) (i % 251));
      builder.add(row, 0, 1);
      total += i % 251;
    }
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    try (RowMatrix rows = builder.build();
        Engine engine = Engine.open(BACKEND, 2)) {
      assert rows.entries() > 1L << 31;
      double[] out = new double[d];
      new RowKernels(engine, rows).multiplyTransposed(ones, false, null, n, out);
      assert out[0] == total && out[d - 1] == total;
      new RowKernels(engine, rows).multiply(ones, false, new int[] {n - 1}, 1, out);
      assert out[0] == (n - 1) % 251 * d;
    }
  }

  private static long residentBytes() throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.startsWith("VmRSS:")) {
        return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
      }
    }
    throw new IOException("The resident size is unknown.");
  }
}
