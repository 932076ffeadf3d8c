Scan
No;Z [mm];X;Y;i;j;k;Remark
1;3;1,5;2;0;1;0;good
2;3;2,5;2;0;1;0;bad
