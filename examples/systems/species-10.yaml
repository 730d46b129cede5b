name: 10 species that compete for one resource, each coupled to all
interval: [0, 1]
equations:
  - u1'' = u1*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 1*x)
  - u2'' = u2*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 2*x)
  - u3'' = u3*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 3*x)
  - u4'' = u4*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 4*x)
  - u5'' = u5*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 5*x)
  - u6'' = u6*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 6*x)
  - u7'' = u7*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 7*x)
  - u8'' = u8*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 8*x)
  - u9'' = u9*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 9*x)
  - u10'' = u10*(u1 + u2 + u3 + u4 + u5 + u6 + u7 + u8 + u9 + u10 - 10*x)
conditions:
  - u1(0) = 1/10
  - u1(1) = 1/1
  - u2(0) = 2/10
  - u2(1) = 1/2
  - u3(0) = 3/10
  - u3(1) = 1/3
  - u4(0) = 4/10
  - u4(1) = 1/4
  - u5(0) = 5/10
  - u5(1) = 1/5
  - u6(0) = 6/10
  - u6(1) = 1/6
  - u7(0) = 7/10
  - u7(1) = 1/7
  - u8(0) = 8/10
  - u8(1) = 1/8
  - u9(0) = 9/10
  - u9(1) = 1/9
  - u10(0) = 10/10
  - u10(1) = 1/10
