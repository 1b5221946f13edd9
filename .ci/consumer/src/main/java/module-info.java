module example {
  requires org.unsaddle;
}
