package dev.outcry.tests;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which module may use which, and what keeps the book a pure function of its input. */
class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.outcry");
  private static final String BOOK = "dev.outcry.book..";

  /** The proto module is v1 and wire, which are public, and log, which only servers may see. */
  @ParameterizedTest(name = "{0} may use {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          v1        | v1
          wire      | v1
          log       | v1 wire
          codec     | v1 wire log
          book      | book
          runtime   | runtime
          journal   | v1 wire log runtime
          sequencer | v1 wire log runtime journal
          matcher   | v1 wire log codec runtime journal book
          history   | v1 wire log
          recorder  | v1 wire log runtime journal matcher history
          gateway   | v1 wire log codec runtime journal history
          server    | v1 wire log runtime journal sequencer matcher history recorder gateway client
          client    | v1 wire
          replay    | v1 wire log client matcher
          backtest  | v1 wire log client replay
          binance   | v1 wire client
          demo      | v1 wire client
          console   | v1 wire client
          """)
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    String[] packages =
        Stream.of((module + " " + allowed).split(" "))
            .map(name -> "dev.outcry." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(packages[0])
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("dev.outcry..").and(resideInAnyPackage(packages).negate()))
        .check(CODE);
  }

  @Test
  void onlyTheBrokerPackageTouchesKafkasServer() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.outcry.server.broker")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("kafka..", "scala..", "org.apache.kafka.server..")
        .check(CODE);
  }

  /** Otherwise the simulation, which swaps only the journal and the platform, would not run it. */
  @Test
  void rolesReachKafkaAndTimeOnlyThroughTheirInterfaces() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.outcry.journal..",
            "dev.outcry.sequencer..",
            "dev.outcry.matcher..",
            "dev.outcry.recorder..",
            "dev.outcry.gateway..")
        .and()
        .resideOutsideOfPackages(
            "..journal.kafka", "..matcher.audit", "..gateway.rpc", "..gateway.access")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Kafka(Journal|Consumer|Producer)|Admin)|java\\.lang\\.Thread")
        .orShould()
        .callMethodWhere(
            describe(
                "reads a clock, other than for a latency metric or to pace a warning",
                call ->
                    call.getName().matches("nanoTime|currentTimeMillis|now")
                        && !call.getOriginOwner()
                            .getSimpleName()
                            .matches("Appender|InFlightCommands|ForeignRecords")))
        .check(CODE);
  }

  @Test
  void onlyTheCodecPackageAndGeneratedCodeKnowProtobufTags() {
    String tagAccess =
        "com\\.google\\.protobuf\\.(WireFormat.*"
            + "|CodedInputStream\\.(readTag|getLastTag|skipField)\\(.*"
            + "|CodedOutputStream\\.write(?!\\w*NoTag).*)";
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.outcry.codec", "dev.outcry.v1", "dev.outcry.log.v1")
        .should()
        .accessTargetWhere(
            describe(
                "reads or writes a tag",
                access -> access.getTarget().getFullName().matches(tagAccess)))
        .check(CODE);
  }

  @Test
  void theBookNeedsNoLibraryAndHasNoInputOrOutput() {
    classes()
        .that()
        .resideInAPackage(BOOK)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            BOOK,
            "",
            "java.lang",
            "java.math",
            "java.util",
            "java.util.function",
            "java.util.stream",
            "org.jspecify..")
        .check(CODE);
  }

  @Test
  void theBookHasNoClockOrThread() {
    String banned =
        "java\\.lang\\.(Thread.*|Runtime|Process.*)"
            + "|java\\.util\\.(.*Random|UUID|Date|.*Calendar|Timer.*|Scanner)";
    noClasses()
        .that()
        .resideInAPackage(BOOK)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(banned)
        .orShould()
        .accessTargetWhere(
            describe(
                "is of System, but for copying and hashing",
                access ->
                    access.getTargetOwner().isEquivalentTo(System.class)
                        && !access.getName().matches("arraycopy|identityHashCode")))
        .check(CODE);
  }

  /** ArchUnit sees signatures but not arithmetic, so this reads the bytecode. */
  @Test
  void theBookHasNoFloatingPointAndNoLocks() {
    List<String> arguments = new ArrayList<>(List.of("-p", "-c", "-s"));
    for (JavaClass type : CODE.that(resideInAnyPackage(BOOK))) {
      arguments.add(type.getSource().orElseThrow().getUri().toString());
    }
    var listing = new StringWriter();
    var printer = new PrintWriter(listing);
    int status =
        ToolProvider.findFirst("javap")
            .orElseThrow()
            .run(printer, printer, arguments.toArray(String[]::new));

    assertThat(status).as("%s", listing).isZero();
    assertThat(listing.toString()).contains("ladd");
    String floatingOpcode =
        "[fd](a?load|a?store|const|add|sub|mul|div|rem|neg|cmp|return|2)|[il]2[fd]";
    assertThat(listing.toString().lines())
        .filteredOn(
            line ->
                line.matches(" *\\d+: (" + floatingOpcode + "|monitorenter).*")
                    || line.matches(".*(\\b(float|double|synchronized)\\b|\\)[FD]$).*"))
        .isEmpty();
  }
}
