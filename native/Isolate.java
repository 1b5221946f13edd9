import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Makes a copy of JavaCPP's published OpenBLAS that no other code in a process can meet. A loader
 * matches libraries, symbols and JNI classes by name, so the copy gets names of its own. Each has
 * the old one's length, so nothing in a file moves and no linker is needed.
 *
 * <p>Arguments: the source of the class BLAS, the output folder, then JavaCPP's and the preset's
 * jars for one platform.
 */
final class Isolate {
  /** The files to keep. Linux has a libgcc_s of its own wherever it has libstdc++. */
  private static final String WANTED =
      "(lib)?jni(javacpp|openblas)[.](so|dylib|dll)|lib(openblas|quadmath)[.].*"
          + "|libgfortran[.].*5.*|libgcc_s.*dylib";

  /** Raise the digit with OpenBLAS's version, so that two releases can share a process. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "libopenblas.", "libuns1blas.",
          "libgfortran.", "libuns1fort.",
          "libquadmath.", "libuns1quad.");

  /**
   * The JNI class, in two halves as Mach-O stores it; nested classes that we, or an older JavaCPP,
   * lack; and the entry that BLAS redirects.
   */
  private static final Map<String, String> JNI =
      Map.of(
          "_org_bytedeco_", "_org_unsaddle_",
          "openblas_global_openblas_", "linalg_internal_jni_BLAS_",
          "org/bytedeco/openblas/global/openblas$", "org/unsaddle/linalg/internal/jni/BLAS\0",
          "javacpp/Loader$", "javacpp/Loader\0",
          "LAPACKE_set_nancheck", "goto_set_num_threads");

  private Isolate() {}

  public static void main(String[] arguments) throws IOException, GeneralSecurityException {
    Set<String> routines = new HashSet<>(Set.of("goto_set_num_threads", "_gfortran_concat_string"));
    Pattern.compile("native \\w+ (\\w+)\\(")
        .matcher(Files.readString(Path.of(arguments[0])))
        .results()
        .forEach(method -> routines.add(method.group(1)));
    for (String jar : List.of(arguments[2], arguments[3])) {
      try (ZipFile zip = new ZipFile(jar)) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          String name = entry.getName().replaceFirst(".*/", "");
          if (name.matches(WANTED)) {
            byte[] bytes = zip.getInputStream(entry).readAllBytes();
            Files.write(
                Path.of(arguments[1], replace(name, LIBRARIES)),
                name.matches(".*(javacpp|gcc_s).*") ? bytes : isolate(name, bytes, routines));
          }
        }
      }
    }
  }

  private static byte[] isolate(String name, byte[] original, Set<String> routines)
      throws GeneralSecurityException {
    String text = replace(new String(original, StandardCharsets.ISO_8859_1), LIBRARIES);
    byte[] bytes =
        (name.contains("jni") ? replace(text, JNI) : text).getBytes(StandardCharsets.ISO_8859_1);
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    // On macOS and Windows an import names its library, so private library names suffice.
    if (name.contains(".so")) {
      new Elf(file).exportOnly(routines);
    } else if (name.endsWith(".dylib")) {
      signAgain(file);
    }
    return bytes;
  }

  private static String replace(String text, Map<String, String> names) {
    for (Map.Entry<String, String> name : names.entrySet()) {
      text = text.replace(name.getKey(), name.getValue());
    }
    return text;
  }

  /** Renews the page hashes of a Mach-O file's ad hoc signature, which ARM Macs check. */
  private static void signAgain(ByteBuffer file) throws GeneralSecurityException {
    final int codeSignature = 0x1d;
    final int codeDirectory = 0xfade0c02;
    ByteBuffer big = file.duplicate().order(ByteOrder.BIG_ENDIAN);
    for (int at = 32; at < 32 + file.getInt(20); at += file.getInt(at + 4)) {
      int blobs = file.getInt(at + 8);
      for (int i = 0; file.getInt(at) == codeSignature && i < big.getInt(blobs + 8); i++) {
        int blob = blobs + big.getInt(blobs + 16 + 8 * i);
        if (big.getInt(blob) == codeDirectory) {
          MessageDigest hash =
              MessageDigest.getInstance(big.get(blob + 37) == 1 ? "SHA-1" : "SHA-256");
          int signed = big.getInt(blob + 32);
          int page = 1 << big.get(blob + 39);
          big.position(blob + big.getInt(blob + 16));
          for (int start = 0; start < signed; start += page) {
            hash.update(file.array(), start, Math.min(page, signed - start));
            big.put(hash.digest());
          }
        }
      }
    }
  }

  /** A 64-bit ELF library, whose every import Linux would first seek in the whole process. */
  private record Elf(ByteBuffer file) {
    private static final int SHT_DYNAMIC = 6;
    private static final int SHT_DYNSYM = 11;
    private static final int SHT_GNU_HASH = 0x6ffffff6;
    private static final int DT_BIND_NOW = 24;
    private static final byte STV_HIDDEN = 2;
    private static final int SYMBOL_BYTES = 24;

    /** What the bundle's libraries import from each other. The rest comes from the system. */
    private static final Pattern BUNDLED =
        Pattern.compile(
            "(cblas|LAPACKE?|lapack|openblas|_gfortran|quadmath)_.*|\\w+[_q]|\\w+flt128");

    /**
     * Hides every symbol but the JNI entries and the routines, which are renamed. A hidden symbol
     * is bound within its own file. The routines are bound at load, so that a missing one fails
     * then.
     */
    void exportOnly(Set<String> routines) {
      int table = section(SHT_DYNSYM);
      int strings = start(header(file.getInt(table + 40)));
      int count = (int) file.getLong(table + 32) / SYMBOL_BYTES;
      Map<String, Integer> symbols = new HashMap<>();
      for (int i = 1; i < count; i++) {
        int symbol = start(table) + SYMBOL_BYTES * i;
        symbols.put(string(strings + file.getInt(symbol)), symbol);
      }
      // OpenBLAS starts a thread with 128 MB for each processor as it loads. Now it counts one.
      if (symbols.containsKey("get_num_procs")) {
        long returnsOne = file.getLong(symbols.get("openblas_get_parallel") + 8);
        file.putLong(symbols.get("get_num_procs") + 8, returnsOne);
      }
      int[] hashes = new int[count];
      for (int i = 1; i < count; i++) {
        int symbol = start(table) + SYMBOL_BYTES * i;
        int at = strings + file.getInt(symbol);
        String name = string(at);
        boolean defined = file.getShort(symbol + 6) != 0;
        if (routines.contains(name)) {
          file.put(at, (byte) 'u');
          hashes[i] = hash(string(at));
        } else if (name.matches("JNI_On(Load|Unload)|Java_org_unsaddle_linalg_.*")) {
          hashes[i] = hash(name);
        } else if (defined || BUNDLED.matcher(name).matches() && !name.startsWith("__")) {
          file.put(symbol + 5, STV_HIDDEN);
        }
      }
      writeHashTable(hashes);
      int entry = start(section(SHT_DYNAMIC));
      while (file.getLong(entry) != 0) {
        entry += 16;
      }
      // The linker leaves spare entries after the last.
      file.putLong(entry, DT_BIND_NOW);
    }

    /** With one bucket, and a filter that passes all, the symbols need not be sorted again. */
    private void writeHashTable(int[] hashes) {
      int table = start(section(SHT_GNU_HASH));
      int first = file.getInt(table + 4);
      file.position(table).putInt(1).putInt(first).putInt(1).putInt(0).putLong(-1).putInt(first);
      for (int i = first; i < hashes.length; i++) {
        file.putInt(i == hashes.length - 1 ? hashes[i] | 1 : hashes[i] & ~1);
      }
    }

    private static int hash(String name) {
      return name.chars().reduce(5381, (hash, letter) -> 33 * hash + letter);
    }

    private int section(int type) {
      int index = 0;
      while (file.getInt(header(index) + 4) != type) {
        index++;
      }
      return header(index);
    }

    private int header(int index) {
      return (int) file.getLong(40) + 64 * index;
    }

    private int start(int header) {
      return (int) file.getLong(header + 24);
    }

    private String string(int start) {
      int end = start;
      while (file.get(end) != 0) {
        end++;
      }
      return new String(file.array(), start, end - start, StandardCharsets.ISO_8859_1);
    }
  }
}
