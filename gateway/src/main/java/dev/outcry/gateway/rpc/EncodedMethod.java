package dev.outcry.gateway.rpc;

import com.google.protobuf.ByteString;
import dev.outcry.wire.Encoded;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.stub.ServerCalls;
import java.util.ArrayList;
import java.util.List;

/** Lets one method of a generated service receive and send its messages as bytes. */
final class EncodedMethod {
  private EncodedMethod() {}

  /** Returns the service with another handler for that method. Clients see no difference. */
  static ServerServiceDefinition in(
      ServerServiceDefinition service,
      MethodDescriptor<?, ?> method,
      ServerCalls.BidiStreamingMethod<ByteString, ByteString> handler) {
    List<ServerMethodDefinition<?, ?>> methods = new ArrayList<>(service.getMethods());
    methods.remove(service.getMethod(method.getFullMethodName()));
    methods.add(
        ServerMethodDefinition.create(
            method.toBuilder(new Encoded(), new Encoded()).build(),
            ServerCalls.asyncBidiStreamingCall(handler)));
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(service.getServiceDescriptor().getName())
            .setSchemaDescriptor(service.getServiceDescriptor().getSchemaDescriptor());
    methods.forEach(each -> descriptor.addMethod(each.getMethodDescriptor()));
    ServerServiceDefinition.Builder changed = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(changed::addMethod);
    return changed.build();
  }
}
