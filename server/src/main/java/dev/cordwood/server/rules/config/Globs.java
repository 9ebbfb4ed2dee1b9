package dev.cordwood.server.rules.config;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Finds the files that a pattern names. */
final class Globs {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private Globs() {}

  /** In the order of their names. A pattern may match nothing, but its folder must exist. */
  static List<Path> expand(String pattern) throws IOException {
    if (pattern.matches("\\w+://.*")) {
      throw new RuleFileException("-rule", "rules are read from files, not from URLs");
    }
    try {
      Matcher wildcard = WILDCARD.matcher(pattern);
      if (!wildcard.find()) {
        return List.of(Path.of(pattern));
      }
      int split = pattern.lastIndexOf('/', wildcard.start()) + 1;
      return under(Path.of(pattern.substring(0, split)), pattern.substring(split));
    } catch (PatternSyntaxException | InvalidPathException e) {
      throw new RuleFileException(
          pattern,
          "this is no path or pattern: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private static List<Path> under(Path base, String glob) throws IOException {
    PathMatcher matcher =
        FileSystems.getDefault().getPathMatcher("glob:" + glob.replace("**/", "{**/,}"));
    int depth = glob.contains("**") ? Integer.MAX_VALUE : glob.split("/", -1).length;
    List<Path> found = new ArrayList<>();
    Files.walkFileTree(
        base,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        depth,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return !folder.equals(base) && isHidden(folder)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (!attributes.isDirectory()
                && !isHidden(file)
                && matcher.matches(base.relativize(file))) {
              found.add(file);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return found.stream().sorted().toList();
  }

  /** Editors keep their copies, and Kubernetes its versions of a volume, under such names. */
  private static boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }
}
