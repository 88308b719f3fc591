package dev.outcry.cli.instruments;

import dev.outcry.cli.Failure;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads assets and instruments from YAML or JSON. Numbers are exact, never floating point. */
public final class InstrumentsFile {
  private static final int MAX_CHARACTERS = 32 << 20;
  private static final int MAX_ALIASES = 100_000;

  private InstrumentsFile() {}

  /**
   * Returns what the file declares in its order, checked and with the defaults filled in.
   *
   * @throws Failure naming the place and cause of the first mistake
   */
  public static InstrumentListing read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return listing(new YamlValue(file.toString(), "the file", parse(file.toString(), in)));
    } catch (NoSuchFileException e) {
      throw Failure.usage(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw Failure.usage(file + ": permission denied");
    } catch (IOException e) {
      throw Failure.usage(file + ": " + e.getMessage());
    }
  }

  /** As {@link #read}, for a flag that may be absent. */
  public static InstrumentListing readIfGiven(@Nullable Path file) {
    return file == null ? InstrumentListing.NONE : read(file);
  }

  private static InstrumentListing listing(YamlValue root) {
    if (root.isList()) {
      return new InstrumentListing(root.file(), List.of(), instruments(root, Set.of()));
    }
    YamlValue.Mapping top = root.mapping(List.of("instruments", "assets"));
    Map<String, Asset> assets =
        top.optional("assets").map(InstrumentsFile::assets).orElse(Map.of());
    List<Instrument> instruments =
        assets.isEmpty() || top.optional("instruments").isPresent()
            ? instruments(top.required("instruments"), assets.keySet())
            : List.of();
    return new InstrumentListing(root.file(), List.copyOf(assets.values()), instruments);
  }

  private static Map<String, Asset> assets(YamlValue list) {
    Map<String, Asset> byCode = new LinkedHashMap<>();
    for (YamlValue entry : list.items("an asset")) {
      YamlValue.Mapping terms = entry.mapping(List.of("code", "scale"));
      YamlValue code = terms.required("code");
      if (!Names.isAsset(code.text())) {
        throw code.mistake("'" + code.text() + "' is not valid: " + Names.ASSET_RULE);
      }
      int scale = terms.required("scale").integer(0, Amounts.PLACES);
      Asset asset = Asset.newBuilder().setCode(code.text()).setScale(scale).build();
      if (byCode.put(asset.getCode(), asset) != null) {
        throw entry.mistake(asset.getCode() + " is declared twice");
      }
    }
    return byCode;
  }

  private static List<Instrument> instruments(YamlValue list, Set<String> assets) {
    Map<String, Instrument> bySymbol = new LinkedHashMap<>();
    for (YamlValue entry : list.items("an instrument")) {
      Instrument instrument = InstrumentDeclaration.read(entry, assets);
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
