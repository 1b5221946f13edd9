package org.unsaddle.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual. */
record Page(Path file, String text) {
  static final Path ROOT = Path.of(System.getProperty("unsaddle.root")).normalize();

  private static final Pattern FENCE =
      Pattern.compile("^( *)```(\\w*)\\R(.*?)^ *```$", Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]+)[)#]");

  /** A fenced block of code, and the line on which it starts. */
  record Block(String language, String code, long line) {}

  static List<Page> all() throws IOException {
    List<Page> pages = new ArrayList<>();
    for (Path folder : List.of(ROOT, ROOT.resolve("docs"))) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(f -> f.toString().endsWith(".md")).sorted().toList()) {
          pages.add(new Page(file, Files.readString(file)));
        }
      }
    }
    return pages;
  }

  List<Block> blocks() {
    return FENCE
        .matcher(text)
        .results()
        .map(
            fence ->
                new Block(
                    fence.group(2),
                    fence.group(3).indent(-fence.group(1).length()),
                    text.substring(0, fence.end(2)).lines().count()))
        .toList();
  }

  /** The files that the page links to. */
  List<Path> links() {
    String prose = FENCE.matcher(text).replaceAll("");
    return LINK.matcher(prose).results().map(link -> file.resolveSibling(link.group(1))).toList();
  }

  @Override
  public String toString() {
    return ROOT.relativize(file).toString();
  }
}
