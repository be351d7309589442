/* A C XLI for lp_solve 5.5. It reads one number, a limit, and builds a fixed model around it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "lp_lib.h"

char *xli_name(void) { return "numbers"; }

MYBOOL xli_compatible(lprec *lp, int xli_version, int lp_version, int real_size) {
  return xli_version == XLIVERSION && real_size == sizeof(REAL);
}

static int read_number(const char *path, REAL *number) {
  FILE *file = fopen(path, "r");
  int found = file && fscanf(file, "%lf", number) == 1;
  if (file) fclose(file);
  if (!found) printf("no number in %s\n", path);
  return found;
}

MYBOOL xli_readmodel(lprec *lp, char *model, char *data, char *options, int verbosity) {
  REAL limit, upper = 9, costs[] = {0, 0.375, 2, -1}, row[] = {0, 1, 2, 0}, weights[] = {5, 7};
  int members[] = {3, 1};
  if (strstr(options, "-crash")) raise(SIGSEGV);
  if (strstr(options, "-exit")) exit(0);
  if (!read_number(model, &limit) || (data && !read_number(data, &upper))) return FALSE;
  for (int column = 1; column <= 3; column++) lp->add_columnex(lp, 0, NULL, NULL);
  lp->set_obj_fn(lp, costs);
  lp->set_maxim(lp);
  lp->set_rh(lp, 0, 4);
  lp->add_constraint(lp, row, LE, limit);
  lp->add_constraint(lp, row, GE, 1);
  lp->add_constraint(lp, row, EQ, 2);
  lp->set_rh_range(lp, 2, 3);
  lp->set_row_name(lp, 1, "the limit");
  lp->set_col_name(lp, 1, "first one");
  lp->set_upbo(lp, 1, upper);
  lp->set_semicont(lp, 1, TRUE);
  lp->set_int(lp, 2, TRUE);
  lp->set_unbounded(lp, 3);
  lp->add_SOS(lp, "pair", 1, 6, 2, members, weights);
  return TRUE;
}

MYBOOL xli_writemodel(lprec *lp, char *file, char *options, MYBOOL results) {
  if (strstr(options, "-crash")) raise(SIGSEGV);
  return strstr(options, "-lp") ? lp->write_lp(lp, file) : lp->write_freemps(lp, file);
}
