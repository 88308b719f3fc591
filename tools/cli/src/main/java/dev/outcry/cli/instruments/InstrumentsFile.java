package dev.outcry.cli.instruments;

import dev.outcry.cli.Failure;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads instruments from YAML or JSON. Numbers are taken as written, never as floating point. */
public final class InstrumentsFile {
  private static final int MAX_CHARACTERS = 32 << 20;
  private static final int MAX_ALIASES = 100_000;

  private InstrumentsFile() {}

  /**
   * Returns the file's instruments in its order, checked and with their defaults filled in.
   *
   * @throws Failure naming the place and cause of the first mistake
   */
  public static List<Instrument> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return instruments(new YamlValue(file.toString(), "the file", parse(file.toString(), in)));
    } catch (NoSuchFileException e) {
      throw Failure.usage(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw Failure.usage(file + ": permission denied");
    } catch (IOException e) {
      throw Failure.usage(file + ": " + e.getMessage());
    }
  }

  private static List<Instrument> instruments(YamlValue root) {
    YamlValue list = root;
    if (!root.isList()) {
      YamlValue.Mapping top = root.mapping(List.of("instruments"));
      list = top.required("instruments");
    }
    Map<String, Instrument> bySymbol = new LinkedHashMap<>();
    for (YamlValue entry : list.items("an instrument")) {
      Instrument instrument = InstrumentDeclaration.read(entry);
      if (bySymbol.put(instrument.getSymbol(), instrument) != null) {
        throw entry.mistake(instrument.getSymbol() + " is declared twice");
      }
    }
    return List.copyOf(bySymbol.values());
  }

  private static Node parse(String file, InputStream in) throws IOException {
    var settings =
        LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(MAX_CHARACTERS)
            .setMaxAliasesForCollections(MAX_ALIASES)
            .build();
    try {
      return new Compose(settings)
          .composeInputStream(in)
          .orElseThrow(() -> Failure.usage(file + ": the file is empty"));
    } catch (MarkedYamlEngineException e) {
      String context =
          e.getContext() == null || e.getContext().isEmpty() ? "" : e.getContext() + ", ";
      throw Failure.usage(
          YamlValue.place(file, e.getProblemMark())
              + ": not YAML or JSON: "
              + context
              + e.getProblem());
    } catch (ReaderException e) {
      throw Failure.usage(
          "%s: character %d is U+%04X, which is not text: save the file as UTF-8"
              .formatted(file, e.getPosition() + 1, e.getCodePoint()));
    } catch (YamlEngineException e) {
      if (e.getCause() instanceof CharacterCodingException) {
        throw Failure.usage(file + ": the encoding is not Unicode: save the file as UTF-8");
      }
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw Failure.usage(file + ": nested too deeply");
    }
  }
}
