package org.unsaddle.spark.internal.read;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.Magic;

/**
 * A file on any of Hadoop's file systems.
 *
 * @param name how messages call it
 */
record DataFile(String name, URI uri, long size) implements Serializable {
  private static final int HEAD = 512;

  /** The files with content that a name stands for: a file, a folder or a pattern, in order. */
  static List<DataFile> list(String name, Configuration hadoop) {
    List<DataFile> files = new ArrayList<>();
    File local = new File(name);
    if (name.equals("-") || (local.exists() && !local.isFile() && !local.isDirectory())) {
      throw new InputException(name, 0, "executors cannot read a pipe; save it to a file first");
    }
    try {
      Path path = local.exists() ? new Path(local.toURI()) : new Path(name);
      FileSystem system = system(path, hadoop);
      boolean exact = system.exists(path);
      FileStatus[] matches =
          exact ? new FileStatus[] {system.getFileStatus(path)} : system.globStatus(path);
      if (matches == null || matches.length == 0) {
        throw new InputException(name, 0, "there is no such file");
      }
      if (exact && matches[0].isFile()) {
        files.add(new DataFile(name, matches[0].getPath().toUri(), matches[0].getLen()));
      } else {
        addAll(system, matches, exact, files);
      }
    } catch (InputException known) {
      throw known;
    } catch (IOException | IllegalArgumentException error) {
      throw unreadable(name, error);
    }
    return files.stream().filter(file -> file.size > 0).toList();
  }

  /** Like Spark, it passes over _SUCCESS, checksums and other hidden files. */
  private static void addAll(
      FileSystem system, FileStatus[] entries, boolean named, List<DataFile> files)
      throws IOException {
    Arrays.sort(entries);
    for (FileStatus entry : entries) {
      Path path = entry.getPath();
      if (!named && (path.getName().startsWith("_") || path.getName().startsWith("."))) {
        continue;
      }
      if (entry.isDirectory()) {
        addAll(system, system.listStatus(path), false, files);
      } else {
        URI uri = path.toUri();
        String name = "file".equals(uri.getScheme()) ? uri.getPath() : path.toString();
        files.add(new DataFile(name, uri, entry.getLen()));
      }
    }
  }

  /** Hadoop's checksums of local files go stale when a file is edited, and trip over colons. */
  private static FileSystem system(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }

  static InputException unreadable(String name, Exception error) {
    return new InputException(name, 0, "the file cannot be read: " + error.getMessage(), error);
  }

  FSDataInputStream open(Configuration hadoop) throws IOException {
    Path path = new Path(uri);
    return system(path, hadoop).open(path);
  }

  /** Whether a reader can start in the middle: not in an archive, nor in UTF-16 or UTF-32. */
  boolean isSplittable(Configuration hadoop) throws IOException {
    try (InputStream in = open(hadoop)) {
      byte[] head = in.readNBytes(HEAD);
      return !Magic.startsWith(head, "\u001f\u008b")
          && !Magic.startsWith(head, "BZh")
          && new String(head, StandardCharsets.ISO_8859_1).indexOf(0) < 0;
    }
  }
}
