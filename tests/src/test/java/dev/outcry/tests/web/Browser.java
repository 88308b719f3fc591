package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Suppliers;
import dev.outcry.tests.deploy.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** One headless Chromium, shared by the tests, that can reach nothing but loopback. */
final class Browser {
  private static final Optional<Path> BINARY =
      Stream.of("chromium", "chromium-browser", "google-chrome")
          .flatMap(name -> Programs.onPath(name).stream())
          .findFirst();
  private static final Optional<Path> DRIVER = Programs.onPath("chromedriver");
  private static final Supplier<Browser> INSTANCE = Suppliers.memoize(Browser::new);

  private final RemoteWebDriver driver;

  private Browser() {
    var options = new ChromeOptions().setBinary(BINARY.orElseThrow().toFile());
    options.addArguments(
        "--headless",
        "--window-size=1280,900",
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    var service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(DRIVER.orElseThrow().toFile())
            .build();
    try {
      service.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    driver = new RemoteWebDriver(service.getUrl(), options, false);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    driver.quit();
                  } finally {
                    // The service's close() leaves chromedriver running.
                    service.stop();
                  }
                }));
  }

  /** Skips the test if there is no browser, unless OUTCRY_REQUIRE_BROWSER is set. */
  static Browser get() {
    boolean found = BINARY.isPresent() && DRIVER.isPresent();
    String why = "the page's tests need chromium and chromedriver on PATH";
    assumeTrue(found || System.getenv("OUTCRY_REQUIRE_BROWSER") != null, why);
    assertThat(found).as(why).isTrue();
    return INSTANCE.get();
  }

  void open(String address, String symbol) {
    driver.get("http://" + address + "/#symbol=" + symbol);
  }

  /** Leaves the page, and fails if it has thrown or broken its content policy. */
  void leave() {
    run("sessionStorage.clear()");
    driver.get("about:blank");
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
        .map(LogEntry::getMessage)
        .allMatch(message -> message.contains("Failed to load resource"));
  }

  void click(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  /** Replaces what a field holds. */
  void type(String selector, CharSequence... keys) {
    var field = driver.findElement(By.cssSelector(selector));
    run("arguments[0].focus(); arguments[0].select()", field);
    field.sendKeys(keys);
  }

  /** Starts a run of mouse actions from where the pointer is. */
  Actions mouse() {
    return new Actions(driver, Duration.ZERO);
  }

  Actions pointAt(String selector) {
    return mouse().moveToElement(driver.findElement(By.cssSelector(selector)));
  }

  void reload() {
    driver.navigate().refresh();
  }

  /**
   * Holds back the page's calls whose address contains this text, as a slow network would, until
   * {@link #releaseCalls}.
   */
  void holdCalls(String part) {
    run(
        """
        const [send, part] = [fetch, arguments[0]];
        const released = new Promise(resolve => window.release = resolve);
        window.fetch = async (url, options) => {
          if (url.includes(part)) await released;
          return send(url, options);
        };
        """,
        part);
  }

  void releaseCalls() {
    run("release()");
  }

  /** Lets requests whose body contains this text run, and loses their answers, until a reload. */
  void loseAnswers(String part) {
    run(
        """
        const [send, part] = [fetch, arguments[0]];
        window.fetch = async (url, options) => {
          const answer = await send(url, options);
          if (options.body?.includes(part)) throw new TypeError('lost');
          return answer;
        };
        """,
        part);
  }

  /** What each matching field holds. */
  List<String> values(String selector) {
    Object values =
        run("return [...document.querySelectorAll(arguments[0])].map(e => e.value)", selector);
    return ((List<?>) values).stream().map(String::valueOf).toList();
  }

  /** Presses keys wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Moves the focus to an element, and presses keys there. */
  void pressIn(String selector, CharSequence... keys) {
    run("document.querySelector(arguments[0]).focus()", selector);
    press(keys);
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** The visible text of each match, with single spaces between its words. */
  List<String> texts(String selector) {
    Object texts =
        run(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText)",
            selector);
    return ((List<?>) texts)
        .stream().map(text -> text.toString().strip().replaceAll("\\s+", " ")).toList();
  }

  /** Waits until the matches of a selector show exactly these texts. */
  void expect(String selector, String... texts) {
    eventually(() -> assertThat(texts(selector)).as(selector).containsExactly(texts));
  }

  /** Waits until the latest request's result is this. */
  void expectResult(String text) {
    expect("#results > :first-child > :last-child", text);
  }

  void expectWithin(String selector, String part) {
    eventually(() -> assertThat(String.join("\n", texts(selector))).as(selector).contains(part));
  }

  static void eventually(Runnable assertion) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(40))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(assertion::run);
  }
}
