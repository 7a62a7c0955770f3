// NAME_services_pb.rb. Each service is a module, with the base class Service and the client Stub.
#include "languages/ruby/names.h"
#include "languages/ruby/ruby.h"
#include "model/element.h"

static Str message_argument(FileGeneration *g, const Message *message, bool is_stream) {
  Str constant = ruby_constant(g, &message->base);
  return is_stream ? FILL(g->scratch, "stream(%1)", constant) : constant;
}

static void print_service(FileGeneration *g, const Service *service) {
  PRINT(g->out, "\n");
  print_hash_comment(g->out, comment_on(&g->comments, &service->base));
  PRINT(g->out,
        "module %1\n"
        "  class Service\n"
        "    include ::GRPC::GenericService\n"
        "\n"
        "    self.service_name = \"%2\"\n"
        "    self.marshal_class_method = :encode\n"
        "    self.unmarshal_class_method = :decode\n",
        ruby_constant(g, &service->base), str_from(element_full_name(g->scratch, &service->base)));

  g->out->indent = 4;
  FOR_EACH(const Method, method, service->methods, service->method_count) {
    PRINT(g->out, "\n");
    print_hash_comment(g->out, comment_on(&g->comments, &method->base));
    PRINT(g->out, "rpc :%1, %2, %3\n", method->base.name,
          message_argument(g, method->request, method->streams_request),
          message_argument(g, method->response, method->streams_response));
  }
  g->out->indent = 0;

  PRINT(g->out, "  end\n"
                "\n"
                "  Stub = Service.rpc_stub_class\n"
                "end\n");
}

void ruby_generate_grpc(FileGeneration *g) {
  const File *file = g->file;
  if (!file->service_count)
    return;

  generation_print_heading(g);
  PRINT(g->out, "\nrequire \"grpc\"\n");
  ruby_print_require(g, file);
  FOR_EACH(const Service, service, file->services, file->service_count)
    print_service(g, service);
  generation_finish_output(g, ruby_path(g, file, STR("_services_pb.rb")));
}
