AC_INIT([sparseplan], [1.0.0])

# Autoconf's clean-ups remove "core", taking it for a core dump. Here it is a directory, so they
# would complain and stop short.
rm () {
  for spl_word; do
    shift
    test "$spl_word" = core || set -- "$@" "$spl_word"
  done
  command rm "$@"
}

AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([core/include/sparseplan/sparseplan.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability tar-ustar])
AM_SILENT_RULES([yes])

AC_ARG_WITH([octomap],
  [AS_HELP_STRING([--without-octomap], [leave out the octomap sensor, and with it all C++])],
  [], [with_octomap=check])

AC_PROG_CC
# "no" keeps libtool from looking for a C++ preprocessor.
AS_IF([test "$with_octomap" = no], [CXX=no])
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([YAML], [yaml-0.1])
PKG_CHECK_MODULES([IMAGE], [libpng stb])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([LZF], [liblzf])
PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test "$have_criterion" = yes])

have_octomap=no
AS_IF([test "$with_octomap" != no],
  [PKG_CHECK_MODULES([OCTOMAP], [octomap], [have_octomap=yes],
    [AS_IF([test "$with_octomap" = yes], [AC_MSG_ERROR([liboctomap was not found])],
      [AC_MSG_WARN([liboctomap was not found, so the octomap sensor is left out])])])])
AM_CONDITIONAL([HAVE_OCTOMAP], [test "$have_octomap" = yes])

# Only "make bench" uses OMPL. Its pkg-config file names libraries that it does not need.
have_ompl=no
AS_IF([test "$CXX" != no], [PKG_CHECK_EXISTS([ompl], [have_ompl=yes])])
AS_IF([test "$have_ompl" = yes],
  [OMPL_CPPFLAGS=`$PKG_CONFIG --cflags-only-I ompl | sed 's/-I\//-isystem \//g'`])
AC_SUBST([OMPL_CPPFLAGS])
AM_CONDITIONAL([HAVE_OMPL], [test "$have_ompl" = yes])

# Likewise OpenCV, whose pkg-config file comes only with the whole of it.
have_opencv=no
AS_IF([test "$CXX" != no && test -f /usr/include/opencv4/opencv2/calib3d.hpp], [have_opencv=yes])
AM_CONDITIONAL([HAVE_OPENCV], [test "$have_opencv" = yes])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [take compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile sparseplan.pc])
AC_OUTPUT
