package org.unsaddle.guest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.store.internal.Folder;

/** The library in JVMs that are not ours. */
class GuestTest {
  private final String best = Engines.backends().get(0).label();

  @TempDir Path folder;

  private String emptyCache() {
    return "-Dorg.bytedeco.javacpp.cachedir=" + folder.resolve("cache");
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  @EnabledOnOs(OS.LINUX)
  void noPropertyChangesNoThreadStaysAndJavaLoadsNothing(Jvm jvm) throws Exception {
    assertEquals("no native code", jvm.run(folder, Jvm.classPath(), "traces", "-Dbackend=java"));
    Engines.assumeLoads(Backend.BLAS);
    assertEquals("native code", jvm.run(folder, Jvm.classPath(), "traces"));
  }

  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void twoClassLoadersBothGetTheBestBackEnd(Jvm jvm) throws Exception {
    String printed = jvm.run(folder, Jvm.classPath(), "loaders");
    assertEquals(3, printed.lines().filter(best::equals).count(), printed);
  }

  @Test
  void refusingASecondClassLoaderLeavesAFolderLocked() throws Exception {
    Path results = folder.resolve("results");
    Jvm other = Jvm.installed().get(0);
    try (URLClassLoader second = Host.newClassLoader()) {
      Method canClaim = second.loadClass(Host.class.getName()).getMethod("canClaim", Path.class);
      try (Folder held = Folder.claim(results)) {
        assertEquals(false, canClaim.invoke(null, results));
        assertEquals(
            "false", other.run(folder, Jvm.classPath(), "claim", "-Dfolder=" + held.path()));
      }
      assertEquals(true, canClaim.invoke(null, results));
    }
  }

  /** Without the instruction, Math.fma computes in BigDecimal, a thousand times as slowly. */
  @Test
  void theJavaBackEndNeedsNoFusedMultiplyAdd() throws Exception {
    String[] options = {"-Dbackend=java", "-XX:-UseFMA", "-Xlog:class+init"};
    String log = Jvm.installed().get(0).run(folder, Jvm.classPath(), "factor", options);
    assertTrue(log.contains("Initializing 'dev/ludovic/netlib/blas/"));
    assertFalse(log.contains("Initializing 'java/math/BigDecimal'"));
  }

  /** Two hundred solves at once would want more buffers than these limits leave room for. */
  @ParameterizedTest
  @ValueSource(strings = {"-v 1200000", "-d 1000000"})
  @EnabledOnOs(OS.LINUX)
  void openBlasKeepsWithinALimitOnMemory(String limit) throws Exception {
    Jvm jvm = Jvm.installed().get(0).limited(limit);
    assertEquals("", jvm.run(folder, Jvm.classPath(), "crowd", "-Dbackend=" + best));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void fourJvmsShareOneEmptyCache(Jvm jvm) throws Exception {
    List<Jvm.Child> children = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      children.add(jvm.start(folder, Jvm.classPath(), "solve", emptyCache()));
    }
    for (Jvm.Child child : children) {
      assertEquals(best, child.finish().lines().findFirst().orElseThrow());
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void aShadedJarWorks(Jvm jvm) throws Exception {
    Path jar = folder.resolve("all in one.jar");
    Set<String> names = new HashSet<>();
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (String entry : Jvm.classPath()) {
        Path source = Path.of(entry);
        if (Files.isDirectory(source)) {
          merge(source.toRealPath(), names, out);
        } else if (Files.exists(source)) {
          try (FileSystem zip = FileSystems.newFileSystem(source)) {
            merge(zip.getPath("/"), names, out);
          }
        }
      }
    }
    String printed = jvm.run(folder, List.of(jar.toString()), "solve", emptyCache());
    assertEquals(best, printed.lines().findFirst().orElseThrow());
  }

  private static void merge(Path root, Set<String> names, ZipOutputStream out) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace('\\', '/');
        if (!name.matches("META-INF/(MANIFEST.MF|.*[.](SF|RSA|DSA))") && names.add(name)) {
          out.putNextEntry(new ZipEntry(name));
          Files.copy(file, out);
        }
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  void twoHundredSolvesOnSmallStacksGiveTheSerialAnswers(Jvm jvm) throws Exception {
    for (Backend backend : Engines.backends()) {
      assertEquals("", jvm.run(folder, Jvm.classPath(), "crowd", "-Dbackend=" + backend.label()));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  @EnabledOnOs(OS.LINUX)
  void residentMemoryStaysFlatOverTenThousandSolves(Jvm jvm) throws Exception {
    String megabytes =
        jvm.run(folder, Jvm.classPath(), "repeat", "-Xmx64m", "-Xms64m", "-XX:+AlwaysPreTouch");
    assertTrue(Long.parseLong(megabytes) < 20, megabytes);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource(Jvm.INSTALLED)
  @EnabledOnOs(OS.LINUX)
  void dataMayBeFiveTimesTheHeapAndIsHeldOnce(Jvm jvm) throws Exception {
    Engines.assumeLoads(Backend.BLAS);
    String megabytes = jvm.run(folder, Jvm.classPath(), "large", "-Xmx64m");
    assertTrue(Long.parseLong(megabytes) < 1.5 * 305, megabytes);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"NATIVE", "JAVA"})
  void offsetsPassTwoBillionEntries(Backend backend) throws Exception {
    Engines.assumeLoads(backend);
    assumeTrue(MemoryBudget.forData(Backend.AUTO) > 4L << 30);
    String heap = backend == Backend.JAVA ? "-Xmx3g" : "-Xmx64m";
    Jvm jvm = Jvm.installed().get(0);
    assertEquals(
        "",
        jvm.run(
            folder,
            Jvm.classPath(),
            "huge",
            heap,
            "-XX:+UseSerialGC",
            "-Xmn16m",
            "-XX:TieredStopAtLevel=4",
            "-Dbackend=" + backend.label()));
  }
}
