package org.unsaddle.linalg.internal.backend;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.jni.DispatchBindings;

/** The native libraries. The others need the first, and each is tried at most once. */
public enum Libraries {
  /** JavaCPP's own library, which gives memory off the heap. */
  MEMORY,
  OPENBLAS,
  KERNELS;

  private volatile boolean tried;
  private @Nullable String failure;

  /** Loads the library, and returns why it cannot be loaded, or null. */
  @Nullable String failure() {
    if (!tried) {
      synchronized (this) {
        if (!tried) {
          String earlier = this == MEMORY ? null : MEMORY.failure();
          failure = earlier != null ? earlier : attempt();
          tried = true;
        }
      }
    }
    return failure;
  }

  /** Whether the library is ready. This never loads it. */
  public boolean isLoaded() {
    return tried && failure == null;
  }

  private @Nullable String attempt() {
    // JavaCPP's file locks fail on an interrupted thread, and a failure here is for good.
    boolean interrupted = Thread.interrupted();
    try {
      if (this == MEMORY) {
        return loadMemory();
      }
      return this == OPENBLAS ? loadOpenBlas() : loadKernels();
    } catch (LinkageError | RuntimeException e) {
      return explain(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static @Nullable String loadMemory() {
    if (runsOnMusl()) {
      return "this system's C library is musl, and the bundled libraries need glibc";
    }
    if (isAbsent("org/bytedeco/javacpp/", "jnijavacpp")) {
      return "the class path has no JavaCPP jar for " + Loader.getPlatform();
    }
    // Pointer hides a failure to load, and this call repeats it with its cause.
    Loader.load(Pointer.class);
    Pointer.free(Pointer.malloc(1));
    return null;
  }

  private static @Nullable String loadOpenBlas() {
    if (isAbsent("org/bytedeco/openblas/", "jniopenblas")) {
      return "the class path has no OpenBLAS jar for " + Loader.getPlatform();
    }
    Loader.load(openblas.class);
    // One call of each kind proves that the library runs.
    new OpenBlasThreads().get();
    openblas.cblas_dscal(1, 1, new double[1], 1);
    return null;
  }

  private static @Nullable String loadKernels() {
    if (isAbsent(DispatchBindings.class.getPackageName().replace('.', '/') + '/', "jniunsaddle")) {
      return "the C++ kernels are not built for " + Loader.getPlatform();
    }
    Loader.load(DispatchBindings.class);
    // Threads write to parts of one array, and copies would overwrite each other's parts.
    double[] probe = new double[1];
    boolean lent = DispatchBindings.sameArray(probe, probe);
    return lent ? null : "this JVM copies arrays for native calls, as under -Xcheck:jni";
  }

  private static boolean isAbsent(String folder, String library) {
    String name = folder + Loader.getPlatform() + '/' + System.mapLibraryName(library);
    return Libraries.class.getClassLoader().getResource(name) == null;
  }

  /** Asked before any loading, because a glibc library can crash a JVM on musl. */
  private static boolean runsOnMusl() {
    try (InputStream in = new FileInputStream("/proc/self/maps")) {
      String maps = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      return maps.contains("/ld-musl-") || maps.contains("/libc.musl-");
    } catch (IOException e) {
      return false;
    }
  }

  /** JavaCPP swallows the denial. The JVM checks for it before it looks at the path. */
  private static boolean deniesNativeAccess() {
    try {
      System.load("");
      return false;
    } catch (UnsatisfiedLinkError | SecurityException e) {
      return false;
    } catch (IllegalCallerException e) {
      return true;
    }
  }

  /** Returns one line from the innermost cause, which is the one that names the trouble. */
  private static String explain(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof IllegalCallerException || deniesNativeAccess()) {
      return "this JVM denies native access (allow it with --enable-native-access=ALL-UNNAMED)";
    }
    String message = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof ClassNotFoundException) {
      return "the class path has no " + message;
    }
    if (message.contains("GLIBC")) {
      return "the system's C or C++ library is too old (" + message + ")";
    }
    if (cause instanceof IOException || message.contains("IOException")) {
      return "the libraries cannot be unpacked; set -Dorg.bytedeco.javacpp.cachedir to a writable"
          + " folder ("
          + message
          + ")";
    }
    return "a native library does not load (" + message + ")";
  }
}
