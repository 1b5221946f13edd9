package org.unsaddle.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the checkout and the data that tests read. */
public final class TestFiles {
  private static final Path FASHION = Path.of("/usr/share/datasets/fashion-mnist");

  private TestFiles() {}

  /** The root of the checkout. */
  public static Path root() {
    return Path.of(System.getProperty("unsaddle.root", "../..")).toAbsolutePath().normalize();
  }

  /** A sample under testdata/. */
  public static Path sample(String name) {
    return root().resolve("testdata").resolve(name);
  }

  /** A file under ../shared/data; skips the calling test when that folder is absent. */
  public static Path shared(String name) {
    Path folder = root().resolveSibling("shared").resolve("data");
    assumeTrue(
        Files.isDirectory(folder), "skipped: there is no ../shared/data beside the checkout");
    return folder.resolve(name);
  }

  /** A file of Debian's dataset-fashion-mnist; skips the calling test when it is not installed. */
  public static Path fashion(String name) {
    assumeTrue(Files.isDirectory(FASHION), "skipped: dataset-fashion-mnist is not installed");
    return FASHION.resolve(name);
  }
}
