package org.unsaddle.linalg.internal.backend;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.bytedeco.javacpp.Loader;

/**
 * The native files for this platform, as native/Build.java lists them in index.txt. They are
 * unpacked under their checksums, so that builds and JVMs can share a folder without locks.
 */
final class PlatformJar {
  private static final String ROOT = "org/unsaddle/linalg/internal/jni/";
  private static final String FOLDER = ROOT + Loader.getPlatform() + '/';

  private PlatformJar() {}

  /** Returns a library's files in the order of loading; none if the jar lacks that library. */
  static List<Path> unpack(String library) throws IOException {
    String[] index = lines(open(FOLDER + "index.txt"));
    // The JVM would notice a missing kernel only at its first call, and other arguments never.
    if (!index[0].equals(
        lines(PlatformJar.class.getResourceAsStream('/' + ROOT + "bindings.txt"))[0])) {
      throw new IllegalStateException(
          "the jar for " + Loader.getPlatform() + " is of another build");
    }
    List<Path> files = new ArrayList<>();
    for (String line : index) {
      String[] fields = line.split(" ");
      if (fields[0].equals(library)) {
        Path file = Loader.getCacheDir().toPath().resolve(fields[1]).resolve(fields[2]);
        if (file.toFile().length() != Long.parseLong(fields[3])) {
          copy(FOLDER + fields[2], file);
        }
        files.add(file);
      }
    }
    return files;
  }

  /** Loads files, of which the last has the JNI code. Class loaders share the others. */
  static void load(List<Path> files) throws IOException {
    for (Path file : files.subList(0, files.size() - 1)) {
      tryLoad(file);
    }
    Path original = files.get(files.size() - 1);
    Path file = original;
    for (int n = 2; !tryLoad(file); n++) {
      file = original.resolveSibling(n + "-" + original.getFileName());
      if (file.toFile().length() != Files.size(original)) {
        copy(FOLDER + original.getFileName(), file);
      }
    }
  }

  private static boolean tryLoad(Path file) {
    try {
      System.load(file.toString());
      return true;
    } catch (UnsatisfiedLinkError e) {
      if (String.valueOf(e.getMessage()).contains("in another classloader")) {
        return false;
      }
      throw e;
    }
  }

  private static void copy(String resource, Path file) throws IOException {
    Path part =
        Files.createDirectories(file.resolveSibling(".")).resolve(UUID.randomUUID() + ".part");
    try {
      // A channel would fail on an interrupted thread.
      try (InputStream in = open(resource);
          OutputStream out = new FileOutputStream(part.toFile())) {
        in.transferTo(out);
      }
      // Replacing another JVM's copy would make a second mapping of a file that is in use.
      if (file.toFile().length() != Files.size(part)) {
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      Files.deleteIfExists(part);
    }
  }

  private static InputStream open(String resource) {
    InputStream in = PlatformJar.class.getClassLoader().getResourceAsStream(resource);
    if (in == null) {
      throw new IllegalStateException(
          "the class path has no Unsaddle jar for " + Loader.getPlatform());
    }
    return in;
  }

  private static String[] lines(InputStream in) throws IOException {
    try (in) {
      return new String(in.readAllBytes(), StandardCharsets.US_ASCII).split("\n");
    }
  }
}
