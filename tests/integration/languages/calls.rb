# Calls every kind of method over loopback. The generated code is not on the load path.
require_relative "lib/gen/desk/v1/help-desk_services_pb"

Note = Common::Note
Question = Desk::V1::Question

class HelpDesk < Desk::V1::HelpDesk::Service
  def ask(question, _call) = Note.new(text: question.text, tone: :TONE_LOUD)
  def split(question, _call) = question.text.split.map { Note.new(text: _1) }
  def join(call) = Note.new(text: call.each_remote_read.map(&:text).join(" "))
  def echo(questions) = questions.lazy.map { Note.new(text: _1.text) }
end

def expect(actual, expected)
  raise "got #{actual.inspect}, not #{expected.inspect}" unless actual == expected
end

server = GRPC::RpcServer.new(pool_size: 4)
port = server.add_http2_port("127.0.0.1:0", :this_port_is_insecure)
server.handle(HelpDesk)
serving = Thread.new { server.run }
server.wait_till_running

begin
  stub = Desk::V1::HelpDesk::Stub.new("127.0.0.1:#{port}", :this_channel_is_insecure, timeout: 60)
  questions = %w[a b].map { Question.new(text: _1) }
  expect stub.ask(Question.new(text: "é")), Note.new(text: "é", tone: :TONE_LOUD)
  expect stub.split(Question.new(text: "a b")).map(&:text), %w[a b]
  expect stub.join(questions).text, "a b"
  expect stub.echo(questions).map(&:text), %w[a b]
  expect HelpDesk.service_name, "desk.v1.HelpDesk"
ensure
  server.stop
  serving.join
end
