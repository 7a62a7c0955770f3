// A process that does nothing: the least that any call can cost.
int main(void) {
  return 0;
}
