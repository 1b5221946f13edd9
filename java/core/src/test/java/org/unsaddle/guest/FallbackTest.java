package org.unsaddle.guest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;

/** Where native code cannot load, the solve goes on without it, and one line says why. */
class FallbackTest {
  @TempDir Path folder;

  @BeforeEach
  void needsSomethingToFallBackFrom() {
    Engines.assumeLoads(Backend.BLAS);
  }

  private static void assertFallsBack(String printed, String backend, String cause) {
    List<String> lines = printed.lines().toList();
    assertEquals(3, lines.size(), printed);
    assertEquals(backend, lines.get(0));
    assertTrue(lines.get(1).startsWith("using " + backend + " because "), printed);
    assertTrue(lines.get(2).startsWith("The native back end cannot load: "), printed);
    assertTrue(lines.get(1).contains(cause) && lines.get(2).contains(cause), printed);
  }

  private static List<String> without(String jars) {
    return Jvm.classPath().stream()
        .filter(entry -> !Path.of(entry).getFileName().toString().matches(jars))
        .toList();
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void onAPlatformWithoutAJar(Jvm jvm) throws Exception {
    String platform = "-Dorg.bytedeco.javacpp.platform=linux-ppc64le";
    assertFallsBack(
        jvm.run(folder, Jvm.classPath(), "solve", platform),
        "java",
        "no Unsaddle jar for linux-ppc64le");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void withoutJavaCppAtAll(Jvm jvm) throws Exception {
    assertFallsBack(
        jvm.run(folder, without("javacpp-.*jar"), "solve"), "java", "class path has no");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  @EnabledOnOs(OS.LINUX)
  void onMusl(Jvm jvm) throws Exception {
    assertFallsBack(jvm.run(folder, Jvm.classPath(), "musl", "-Dfolder=" + folder), "java", "musl");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  @EnabledOnOs(OS.LINUX)
  void onAnOldGlibc(Jvm jvm) throws Exception {
    assertFallsBack(
        solveWithEdited(jvm, "libjnijavacpp.so", "GLIBC_2.", "GLIBC_9."), "java", "too old");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whenARoutineIsMissing() throws Exception {
    Jvm jvm = Jvm.installed().get(0);
    assertFallsBack(
        solveWithEdited(jvm, "libuns1blas.so.0", "_dsyevx", "_dsyevX"), "java", "dsyevx");
    assertFallsBack(
        solveWithEdited(jvm, "libjniopenblas.so", "_1dtrsm", "_1dtrsM"), "java", "dtrsm");
  }

  @Test
  void whenThePlatformJarIsOfAnotherBuild() throws Exception {
    String printed = solveWithEdited(Jvm.installed().get(0), "index.txt", "\nMEMORY", "0\nMEMORY");
    assertFallsBack(printed, "java", "another build");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whenALimitLeavesNoRoomForOpenBlas() throws Exception {
    Jvm jvm = Jvm.installed().get(0).limited("-d 500000");
    assertFallsBack(jvm.run(folder, Jvm.classPath(), "solve", "-Xms256m"), "java", "ulimit");
  }

  /** Solves with a copy of one native file, in which some text is replaced. */
  private String solveWithEdited(Jvm jvm, String file, String text, String replacement)
      throws Exception {
    String resource = "org/unsaddle/linalg/internal/jni/" + Loader.getPlatform() + "/" + file;
    Path root = Files.createTempDirectory(folder, "edited");
    Files.createDirectories(root.resolve(resource).getParent());
    try (InputStream in = ClassLoader.getSystemResourceAsStream(resource)) {
      String bytes = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      Files.writeString(
          root.resolve(resource), bytes.replace(text, replacement), StandardCharsets.ISO_8859_1);
    }
    List<String> path = new ArrayList<>(Jvm.classPath());
    path.add(0, root.toString());
    return jvm.run(
        folder, path, "solve", "-Dorg.bytedeco.javacpp.cachedir=" + root.resolve("cache"));
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void withNowhereToUnpack(Jvm jvm) throws Exception {
    // Not even root can make a folder inside a file.
    Path blocked = Files.createFile(folder.resolve("file")).resolve("inside");
    String printed =
        jvm.run(
            folder,
            Jvm.classPath(),
            "solve",
            "-Dorg.bytedeco.javacpp.cachedir=" + blocked,
            "-Duser.home=" + blocked,
            "-Djava.io.tmpdir=" + blocked);
    assertFallsBack(
        printed.replaceAll("WARNING: java.io.tmpdir.*\n", ""), "java", "cannot be unpacked");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void whenNativeAccessIsDenied(Jvm jvm) throws Exception {
    assumeTrue(jvm.version() >= 24);
    String printed = jvm.run(folder, Jvm.classPath(), "solve", "--illegal-native-access=deny");
    assertFallsBack(printed, "java", "--enable-native-access");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void whenTheJvmCopiesArrays(Jvm jvm) throws Exception {
    Engines.assumeLoads(Backend.NATIVE);
    String printed = jvm.run(folder, Jvm.classPath(), "solve", "-Xcheck:jni");
    assertFallsBack(printed.replaceAll("(?m)^(WARNING|\tat ).*\n", ""), "blas", "-Xcheck:jni");
  }
}
