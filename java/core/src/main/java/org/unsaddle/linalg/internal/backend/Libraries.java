package org.unsaddle.linalg.internal.backend;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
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
  public @Nullable String failure() {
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
    if (this == MEMORY && runsOnMusl()) {
      return "this system's C library is musl, and the bundled libraries need glibc";
    }
    try {
      return load();
    } catch (IllegalStateException explained) {
      return explained.getMessage();
    } catch (IOException e) {
      return "the libraries cannot be unpacked; set -Dorg.bytedeco.javacpp.cachedir to a writable"
          + " folder ("
          + e.getMessage()
          + ")";
    } catch (LinkageError | RuntimeException e) {
      return explain(e);
    }
  }

  private @Nullable String load() throws IOException {
    List<Path> files = PlatformJar.unpack(name());
    if (files.isEmpty()) {
      return "the C++ kernels are not built for " + Loader.getPlatform();
    }
    if (this == OPENBLAS) {
      OpenBlasLibrary.reserve();
    } else if (this == MEMORY && canAllocate()) {
      return null;
    }
    PlatformJar.load(files);
    if (this == OPENBLAS) {
      OpenBlasLibrary.start();
    } else if (this == MEMORY) {
      Pointer.free(Pointer.malloc(1));
    } else {
      // Threads write to parts of one array, and copies would overwrite each other's parts.
      double[] probe = new double[1];
      if (!DispatchBindings.sameArray(probe, probe)) {
        return "this JVM copies arrays for native calls, as under -Xcheck:jni";
      }
    }
    return null;
  }

  /** A host that uses JavaCPP has its library already, at the version of its classes. */
  private static boolean canAllocate() {
    try {
      Pointer.free(Pointer.malloc(1));
      return true;
    } catch (UnsatisfiedLinkError notLoaded) {
      return false;
    }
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

  /** Returns one line from the innermost cause, which is the one that names the trouble. */
  private static String explain(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof IllegalCallerException) {
      boolean modular = Libraries.class.getModule().isNamed();
      return "this JVM denies native access (allow it with --enable-native-access="
          + (modular ? "org.unsaddle,org.bytedeco.javacpp)" : "ALL-UNNAMED)");
    }
    String message = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof ClassNotFoundException) {
      return "the class path has no " + message;
    }
    if (message.contains("GLIBC")) {
      return "the system's C or C++ library is too old (" + message + ")";
    }
    return "a native library does not load (" + message + ")";
  }
}
