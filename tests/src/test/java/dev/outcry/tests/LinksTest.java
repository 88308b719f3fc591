package dev.outcry.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Every relative link in the project's Markdown leads to a file, and to a heading if it names one.
 */
class LinksTest {
  private static final Path ROOT = Path.of(System.getProperty("outcry.root"));
  private static final Pattern RELATIVE_LINK = Pattern.compile("\\]\\((?![a-z]+:)([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
  private static final Pattern NOT_OURS = Pattern.compile("\\..*|target|node_modules");

  @Test
  void everyLinkResolves() throws IOException {
    List<Path> pages = files(".md");
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : matches(RELATIVE_LINK, page)) {
        if (!resolves(page, link)) {
          broken.add(ROOT.relativize(page) + ": " + link);
        }
      }
    }
    assertThat(pages).contains(ROOT.resolve("README.md"), ROOT.resolve("docs/README.md"));
    assertThat(broken).isEmpty();
  }

  @Test
  void everyClassThatTheArchitecturePageNamesExists() throws IOException {
    List<String> named =
        matches(Pattern.compile("`((?:[A-Z][a-z]+){2,})`"), ROOT.resolve("docs/architecture.md"));

    assertThat(named).isNotEmpty();
    assertThat(
            files(".java").stream().map(file -> file.getFileName().toString().replace(".java", "")))
        .containsAll(named);
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    if (parts.length == 1) {
      return Files.exists(target);
    }
    return Files.isRegularFile(target)
        && matches(HEADING, target).stream().map(LinksTest::anchor).anyMatch(parts[1]::equals);
  }

  /** The anchor that GitHub gives a heading. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-');
  }

  /** The pattern's first group, for each match outside the page's code blocks. */
  private static List<String> matches(Pattern pattern, Path page) throws IOException {
    String prose = Files.readString(page).replaceAll("(?s)```.*?```", "");
    return pattern.matcher(prose).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> files(String suffix) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        ROOT,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return NOT_OURS.matcher(ROOT.relativize(folder).getFileName().toString()).matches()
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(suffix)) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }
}
