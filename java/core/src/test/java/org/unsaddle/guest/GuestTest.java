package org.unsaddle.guest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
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
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.memory.MemoryBudget;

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
