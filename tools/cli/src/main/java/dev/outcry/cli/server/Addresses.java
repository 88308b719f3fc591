package dev.outcry.cli.server;

import com.google.common.net.HostAndPort;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.server.process.Ports;
import java.net.InetAddress;
import java.net.UnknownHostException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the hosts and ports that flags give. */
public final class Addresses {
  private Addresses() {}

  /** A name or address to listen on. */
  static final class Host implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      if (text.isBlank()) {
        throw new TypeConversionException("the host is empty");
      }
      try {
        InetAddress address = InetAddress.getByName(text);
        return text.startsWith("[") ? address.getHostAddress() : text;
      } catch (UnknownHostException e) {
        throw new TypeConversionException("'" + text + "' is not a known host");
      }
    }
  }

  /** A port to listen on, or 0 for a free one. */
  static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      Arguments.require(
          text.matches("[0-9]{1,5}") && Integer.parseInt(text) <= Ports.MAX,
          text,
          "a port from 0 to 65535");
      return Integer.valueOf(text);
    }
  }

  /** One or more HOST:PORT, with commas between. */
  public static final class Remote implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      String list = text.strip().replaceAll("\\s*,\\s*", ",");
      for (String address : list.split(",", -1)) {
        Arguments.require(isHostAndPort(address), address, "HOST:PORT");
      }
      return list;
    }

    private static boolean isHostAndPort(String text) {
      try {
        HostAndPort address = HostAndPort.fromString(text);
        return address.getPortOrDefault(0) > 0 && address.getHost().matches("[\\w.:%-]+");
      } catch (IllegalArgumentException e) {
        return false;
      }
    }
  }
}
