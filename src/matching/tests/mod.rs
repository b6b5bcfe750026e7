mod patterns;
mod shapes;
