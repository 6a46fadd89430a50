/* Tables of queries and paths: the numbers that are read from them, and what the user is told. */
#include "core/cli/io/tables/path_file.h"
#include "core/cli/io/tables/queries.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#define POINT "holonomic2d"
#define DRONE "holonomic3d"
#define CAR "reeds_shepp"
#define MASS "double_integrator"

typedef struct table_case {
    const char *model;
    const char *text;
    const char *numbers; /* of all the rows, to six digits; NULL if the table is refused */
    const char *told;    /* in the warning or the refusal; NULL if there must be neither */
} table_case;

static const char *with_numbers(const char *text, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text = test_format("%s%s%.6g", text, *text ? " " : "", numbers[i] + 0);
    }
    return text;
}

static const char *text_of(const cli_text *warnings) {
    const char *text = "";
    for (size_t at = 0; at < warnings->size; at += strlen(warnings->bytes + at) + 1) {
        text = test_format("%s%s\n", text, warnings->bytes + at);
    }
    return text;
}

/* Each gives the numbers, or NULL. */
typedef const char *(*table_reader)(const char *file, const spl_world_info *info,
                                    const char **told);

static const char *read_queries(const char *file, const spl_world_info *info, const char **told) {
    cli_queries queries;
    spl_error error;
    const char *numbers = "";
    bool read =
        cli_queries_load(&queries, file, &error) && cli_queries_bind(&queries, info, &error);
    for (size_t i = 0; read && i < queries.table.count; i++) {
        cli_query query;
        read = cli_queries_get(&queries, i, &query, &error);
        if (read) {
            numbers = with_numbers(with_numbers(numbers, query.start, query.start_size), query.goal,
                                   query.goal_size);
        }
    }
    *told = read ? text_of(&queries.table.warnings) : test_format("%s", error.message);
    cli_queries_release(&queries);
    return read ? numbers : NULL;
}

static const char *read_path(const char *file, const spl_world_info *info, const char **told) {
    cli_path path;
    spl_error error;
    const bool read = cli_path_load(&path, file, info, &error);
    const char *numbers =
        read ? with_numbers("", path.states, path.count * info->state_size) : NULL;
    *told = read ? text_of(&path.warnings) : test_format("%s", error.message);
    cli_path_release(&path);
    return numbers;
}

static void expect_cases(table_reader read, const table_case *cases, size_t count) {
    for (const table_case *c = cases; c < cases + count; c++) {
        spl_world *world =
            test_world("model: {plugin: %s}\nsensor: {plugin: line_intersection}", c->model);
        const char *told = "";
        const char *numbers =
            read(test_write("table", "%s", c->text), spl_world_describe(world), &told);
        const bool is_right =
            numbers && c->numbers ? strcmp(numbers, c->numbers) == 0 : numbers == c->numbers;
        cr_expect(is_right && (c->told ? strstr(told, c->told) != NULL : !*told),
                  "%s\ngave %s, and: %s", c->text, numbers ? numbers : "nothing", told);
        spl_world_destroy(world);
    }
}

#define EXPECT(read, cases) expect_cases(read, cases, sizeof(cases) / sizeof *(cases))

#define PATH "2 3 4.5 -6"
#define POSES "2 3 0 4.5 -6 1.5708"
#define QUERY "7 8 4.5 -6"
#define CAR_QUERY "7 8 0 4.5 -6 1.5708"

Test(tables, a_path_s_columns_are_found_by_the_words_of_their_titles) {
    static const table_case cases[] = {
        {POINT, "timestamp,pos_x,pos_y\n0,2,3\n1,4.5,-6\n", PATH, NULL},
        {POINT, "Y Position,X Position\n3,2\n-6,4.5\n", PATH, NULL},
        {POINT, "t,posY,posX\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "t,ypos,xpos\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "t,vx,vy,px,py\n0,9,9,2,3\n1,9,9,4.5,-6\n", PATH, NULL},
        {POINT, "x_err,y_err,map_x,map_y\n9,9,2,3\n9,9,4.5,-6\n", PATH, NULL},
        {POINT, "goal_x,goal_y,x,y\n9,9,2,3\n9,9,4.5,-6\n", PATH, NULL},
        {POINT, "x (m/s),y (m/s),x (m),y (m)\n9,9,2,3\n9,9,4.5,-6\n", PATH, NULL},
        {POINT, "time [s] y [m] x [m]\n0 3 2\n1 -6 4.5\n", PATH, NULL},
        {POINT, "position[y],position[x]\n3,2\n-6,4.5\n", PATH, NULL},
        {POINT, "gt_x,odom_x,odom_y,gt_y\n2,9,9,3\n4.5,9,9,-6\n", PATH, "column 4 'gt_y' as y"},
        {CAR, "x,y,phi,theta,psi\n2,3,9,9,0\n4.5,-6,9,9,1.5708\n", POSES, NULL},
        {CAR, "steering_angle,yaw_rate,\xCE\xB8,x,y\n9,9,0,2,3\n9,9,1.5708,4.5,-6\n", POSES, NULL},
        {MASS, "v_y,x_dot,y,x\n4,3,2,1\n", "1 2 3 4", NULL},
        {DRONE,
         "#timestamp [ns],p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],v_RS_R_x [m "
         "s^-1]\n5,1,2,3,1,0,9\n",
         "1 2 3", NULL},
    };
    EXPECT(read_path, cases);
}

Test(tables, a_query_s_columns_are_found_by_the_words_of_their_titles) {
    static const char *const headers[] = {
        "end_y,end_x,start_y,start_x",
        "Y (goal),X (goal),Y (start),X (start)",
        "toY,toX,fromY,fromX",
        "ty,tx,sy,sx",
        "yg,xg,ys,xs",
        "GOALY,GOALX,STARTY,STARTX",
        "y2,x2,y1,x1",
        "y_1,x_1,y_0,x_0",
        "y.1,x.1,y,x",
        "dst.y,dst.x,src.y,src.x",
        "target_y,target_x,y,x",
        "goal y goal x start y start x",
        "goal,goal,start,start\ny,x,y,x",
        "Goal,,Start,\nY,X,Y,X",
        "goal.pose.position.y,goal.pose.position.x,start.pose.position.y,start.pose.position.x"};
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        expect_cases(read_queries,
                     &(table_case){POINT, test_format("%s\n-6,4.5,8,7\n", headers[i]), QUERY, NULL},
                     1);
    }
    static const table_case cases[] = {
        {POINT, "x,y,x,y\n7,8,4.5,-6\n", QUERY, NULL},
        {POINT, "start x,y,goal x,y\n7,8,4.5,-6\n", QUERY, NULL},
        {POINT, "sx,sy,syaw,gx,gy,gyaw\n7,8,0,4.5,-6,1\n", QUERY, NULL},
        {POINT, "n,pickup_x,pickup_y,drop_x,drop_y\n1,7,8,4.5,-6\n", QUERY, "'drop_x' as goal x"},
        {CAR, "sx,sy,sth,gx,gy,cost\n7,8,0,4.5,-6,12\n", "7 8 0 4.5 -6", NULL},
        {CAR, "sx,sy,sth,gx,gy,gth\n7,8,0,4.5,-6,\n", "7 8 0 4.5 -6", NULL},
        {CAR, "x0,y0,theta0,x1,y1,theta1\n7,8,0,4.5,-6,1.5708\n", CAR_QUERY, NULL},
        {MASS, "gx,gy,gvx,gvy,sx,sy,svx,svy\n5,6,7,8,1,2,3,4\n", "1 2 3 4 5 6 7 8", NULL},
    };
    EXPECT(read_queries, cases);
}

Test(tables, the_header_is_found_among_titles_comments_and_units) {
    static const table_case cases[] = {
        {POINT, "# t,y,x\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "% t y x\n0 3 2\n1 -6 4.5\n% done\n", PATH, NULL},
        {POINT, "# columns: t y x\n# made by a script\n0 3 2\n1 -6 4.5\n", PATH, NULL},
        {POINT, "# t,y,x\n0 3 2\n1 -6 4.5\n", PATH, NULL},
        {POINT, "# t y x\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "#,y,x\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "#\ty\tx\n3\t2\n-6\t4.5\n", PATH, NULL},
        {POINT, "\"# t\",y,x\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "Run 3, 12 May 2024\nrate,10\n\ny,x\nm,m\n3,2\n-6,4.5\n", PATH, NULL},
        {POINT, "sep=;\ny;x\n3;2\n-6;4,5\n", PATH, NULL},
        {POINT, "y,x\n3,2\ny,x\n-6,4.5\n", PATH, NULL},
        {POINT, "\"Y\n(m)\",\"X\n(m)\"\n3,2\n-6,4.5\n", PATH, NULL},
        {POINT, "\"Y\n(m)\",X\n3,2\n-6,no\n", NULL, "table:4:4: 'no'"},
        {POINT, "| y | x |\n|--:|--:|\n| 3 | 2 |\n| -6 | 4.5 |\n", PATH, NULL},
        {POINT, "t\t\ty\t\tx\n0.00001\t3\t\t2\n1\t\t-6\t\t4.5\n", PATH, NULL},
        {POINT, "# x and y\n2 3 9\n4.5 -6 9\n", PATH, NULL},
        {POINT, "# path x y\n2 3\n4.5 -6\n", PATH, NULL},
        {POINT, "# x y coordinates\n2 3\n4.5 -6\n", PATH, NULL},
        {POINT, "# y x note\n3 2\n-6 4.5\n", PATH, "column 2 'x' as x"},
        {POINT, "t # y x\n0 7 3 2\n1 8 -6 4.5\n", PATH, NULL},
        {POINT, "```csv\ny,x\n3,2\n-6,4.5\n```\n", PATH, NULL},
        {POINT, "name,x,y\ndock,2,3\nTotal,4.5,-6\n", PATH, "table:3: taking this line as a row"},
        {POINT, "# columns: x y\n2 3 7\n4.5 -6 7\n", PATH, "column 1 'x' as x"},
        {POINT, "# Format: y,x\n3,2\n-6,4.5\n", PATH, NULL},
        {POINT, "# x, y in metres\n2 3\n4.5 -6\n", PATH, NULL},
        {POINT, "# from (x, y) to (x, y)\n2, 3 ; first\n4.5, -6\n", PATH, NULL},
        {POINT, "x,y\n2,\t3 ; first\n4.5,-6 far bay\n", PATH, NULL},
        {POINT, "# my path\n2 3\n4.5 -6\n", PATH, NULL},
        {POINT, "The path in x and y\n2 3\n4.5 -6\n", PATH, NULL},
    };
    EXPECT(read_path, cases);
}

Test(tables, are_read_as_programs_write_them) {
    static const table_case cases[] = {
        {POINT, ",y,x\n0,3,2\n1,-6,4.5\n", PATH, NULL},
        {POINT, "     y    x\n0  3.0  2.0\n1 -6.0  4.5\n", PATH, NULL},
        {POINT, ",0,1\n0,2,3\n1,4.5,-6\n", PATH, "column 2 '0' as x"},
        {POINT, "0,1\n2.0,3.0\n4.5,-6.0\n", "0 1 " PATH, "pandas"},
        {POINT, "\"y\" \"x\"\n\"1\" 3 2\n\"2\" -6 4.5\n", PATH, NULL},
        {POINT, "time,x,y\n2024-05-01 12:00:00,2,3\n2024-05-01 12:00:01,4.5,-6\n", PATH, NULL},
        {POINT, "2024-05-01 12:00:00,2,3\n2024-05-01 12:00:01,4.5,-6\n", PATH, NULL},
        {POINT, "# y x\n3.000000000000000000e+00 2.0e+00\n-6.0e+00 4.5e+00\n", PATH, NULL},
        {CAR,
         "__time,/odom/pose/covariance/[0;0],/odom/pose/pose/orientation/w,/odom/pose/pose/"
         "orientation/z,"
         "/odom/pose/pose/position/x,/odom/pose/pose/position/y,/odom/twist/twist/angular/z,"
         "/odom/twist/twist/linear/x,/odom/twist/twist/linear/y\n"
         "1.5,0,1,0,2,3,9,9,9\n1.6,0,,,,,9,9,9\n1.7,0,0.70710678,0.70710678,4.5,-6,9,9,9\n",
         POSES, "table:3: skipping this row"},
        {CAR,
         "%time,field.header.frame_id,field.pose.position.x,field.pose.position.y,field.pose."
         "orientation.x,"
         "field.pose.orientation.y,field.pose.orientation.z,field.pose.orientation.w\n"
         "1,map,2,3,0,0,0,-1\n2,map,4.5,-6,0,0,-0.70710678,-0.70710678\n",
         POSES, NULL},
    };
    EXPECT(read_path, cases);
}

Test(tables, text_columns_are_skipped) {
    static const table_case cases[] = {
        {POINT, "name,sx,sy,gx,gy\nfrom the dock to the far bay,7,8,4.5,-6\n", QUERY, NULL},
        {POINT, "Trial #,sx,sy,gx,gy\nBay #3,7,8,4.5,-6\n", QUERY, NULL},
        {POINT, "note\tsx\tsy\tgx\tgy\n5\" pipe; left, up\t7\t8\t4.5\t-6\n", QUERY, NULL},
        {POINT, "sx,sy,via,gx,gy\n7,8,\"door 1, 2\",4.5,-6 # last\n", QUERY, NULL},
        {POINT, "from the dock to the far bay,7,8,4.5,-6\n", QUERY, NULL},
        {POINT, "dock 7 8 4.5 -6\nbay 7 8 4.5 -6\n", QUERY " " QUERY, NULL},
        {POINT, "O 8 4.5 -6 12\n7 8 4.5 -6 12\n", NULL, "'O' is not a finite number"},
        {POINT, "7,8,4.5,-6\n-,-,-,-\n", NULL, "table:2:1: '-'"},
        {POINT, "sx,sy,gx,gy\nnan,nan,nan,nan\n7,8,4.5,-6\n", NULL, "table:2:1: 'nan'"},
        {POINT, "sx,sy,gx,gy\nint,int,real,int\n7,8,4.5,-6\n", QUERY,
         "table:2: this row has no numbers"},
    };
    EXPECT(read_queries, cases);
}

Test(tables, a_guess_names_the_columns_that_were_taken) {
    static const table_case paths[] = {
        {POINT, "a,b\n2,3\n4.5,-6\n", PATH, "taking column 1 'a' as x, column 2 'b' as y"},
        {POINT, "time,east,north\n0,2,3\n1,4.5,-6\n", PATH, "column 2 'east' as x"},
        {POINT, "t [s],a,b\n0,2,3\n1,4.5,-6\n", PATH, "column 2 'a' as x"},
        {POINT, "when where\n7 2 3\n9 4.5 -6\n", "7 2 9 4.5", "does not fit them as a header"},
        {POINT, "# east north up\n2 3 0\n4.5 -6 0\n", PATH, "column 1 'east' as x"},
        {POINT, "x,y\n2,3,7\n4.5,-6,7\n", PATH, "different numbers of columns"},
        {POINT, "0 2 3\n1 4.5 -6\n", "0 2 1 4.5", "look like an index"},
        {POINT, "1305031102.1 2 3 0 0 0 0 1\n", "1.30503e+09 2", "column 1 as x"},
        {CAR, "t,x,y,h\n0,2,3,0\n1,4.5,-6,1.5708\n", POSES, "column 4 'h' as heading"},
        {CAR, "t,x,y\n0,2,3\n1,4.5,-6\n", NULL, "no column for heading"},
        {DRONE, "t,x,y\n0,2,3\n", NULL, "no column for z"},
    };
    EXPECT(read_path, paths);
    static const table_case queries[] = {
        {POINT, "id,a,b,c,d\n1,7,8,4.5,-6\n", QUERY, "column 4 'c' as goal x"},
        {POINT, "# start, goal, cost\n7\t8\t4.5\t-6\t12\n", QUERY, NULL},
        {CAR, "sx,sy,sa,gx,gy,ga\n7,8,0,4.5,-6,1.5708\n", CAR_QUERY,
         "column 6 'ga' as goal heading"},
        {CAR, "sx,sy,gx,gy,cost\n7,8,4.5,-6,12\n", NULL, "no column for the start's heading"},
    };
    EXPECT(read_queries, queries);
}

Test(tables, stated_units_are_honoured_or_warned_of) {
    static const table_case cases[] = {
        {CAR, "x,y,yaw (deg)\n2,3,0\n4.5,-6,90\n", POSES, NULL},
        {CAR, "x,y,HeadingDegrees\n2,3,0\n4.5,-6,90\n", POSES, NULL},
        {CAR, "x,y,yaw [\xC2\xB0]\n2,3,0\n4.5,-6,90\n", POSES, NULL},
        {CAR, "x;y;yaw/\xB0\n2;3;0\n4,5;-6;90\n", POSES, NULL},
        {CAR, "x in m,y in m,yaw in deg\n2,3,0\n4.5,-6,90\n", POSES, NULL},
        {CAR, "x,y,yaw_mrad\n2,3,0\n4.5,-6,1570.8\n", POSES, NULL},
        {CAR, "t,x,y,yaw\ns,m,m,deg\n0,2,3,0\n1,4.5,-6,90\n", POSES, NULL},
        {CAR, "x,y,yaw\n,,deg\n2,3,0\n4.5,-6,90\n", POSES, NULL},
        {CAR, "# n x y yaw\n# [m] [m] [deg]\n0 2 3 0\n1 4.5 -6 90\n", POSES, NULL},
        {CAR, "# Angles are in degrees.\n2 3 0\n4.5 -6 90\n", POSES, "degrees"},
        {CAR, "# a 90 degree turn\n2 3 0\n4.5 -6 1.5708\n", POSES, NULL},
        {CAR, "2,3,0\n4.5,-6,90deg\n", POSES, NULL},
        {CAR, "2 3 0 rad\n4.5 -6 90 deg\n", POSES, NULL},
        {CAR, "x,y,yaw_deg\n2,3,0\xC2\xB0\n4.5,-6,1.5708rad\n", POSES, NULL},
        {CAR, "[[2, 3, 0], [4.5, -6, \"90deg\"]]", POSES, NULL},
        {CAR, "2deg,3,0\n", NULL, "'2deg' is an angle"},
        {CAR, "x,y,qz,qw\n2,3,0,0\n", NULL, "far from unit length"},
        /* A quarter turn about z, after a roll of a sixth. */
        {CAR, "x,y,qw,qx,qy,qz\n2,3,0.6123724,0.3535534,0.3535534,0.6123724\n", "2 3 1.5708", NULL},
        {POINT, "x_mm,y_mm\n2,3\n4.5,-6\n", PATH, "'x_mm' has a unit of length other than metres"},
        {POINT, "x (px),y (px)\n2,3\n4.5,-6\n", PATH, "other than metres"},
        {POINT, "x,y\nft,ft\n2,3\n4.5,-6\n", PATH, "table:2: 'ft,ft' has a unit"},
        {POINT, "# units: cm\n2,3\n4.5,-6\n", PATH, "other than metres"},
    };
    EXPECT(read_path, cases);
    static const table_case queries[] = {
        {CAR, "7 8 0 4.5 -6 90\n", "7 8 0 4.5 -6 90", "beyond a full turn"},
        {CAR, "7 8 0 4.5 -6 90deg\n", CAR_QUERY, NULL},
    };
    EXPECT(read_queries, queries);
}

Test(tables, no_number_is_split_in_two) {
    static const table_case cases[] = {
        {POINT, "x;y\n1.200,5;5\n", "1200.5 5", NULL},
        {POINT, "1.200,5;5\n", "1200.5 5", NULL},
        {POINT, "1 200,5;5\n", "1200.5 5", NULL},
        {POINT,
         "x;y\n1\xE2\x80\xAF"
         "200,5;-1'200.5\n",
         "1200.5 -1200.5", NULL},
        {POINT, "x,y\n\"1,200.5\",5\n", "1200.5 5", NULL},
        {POINT, "x,y\n\"1,5\",5\n", "1.5 5", NULL},
        {POINT, "x\ty\n1,5\t2,250\n", "1.5 2.25", NULL},
        {POINT, "1,250;2,250\n", "1.25 2.25", NULL},
        {POINT, "x\ty\n950\t5\n1,200\t5\n", "950 5 1.2 5", "may set off thousands"},
        {POINT, "x,y\n\"1,200\",5\n", NULL, "'1,200' may have decimals or thousands"},
        {POINT, "x;y\n0,5;5\n1.200;5\n", NULL, "'1.200' may have decimals or thousands"},
        {POINT, "x,y\n0,5\n1,200.5,5\n", NULL, "'1,200.5' may be one number"},
        {POINT, "x,y\n0,5,1,5\n", NULL, "may be one number"},
        {POINT, "x y\n1,200.5 5\n", NULL, "'1,200.5' may be two numbers or one"},
        {POINT, "1 200\t5\n", NULL, "'1 200' may be two numbers or one"},
        {POINT, "x;y\n1,2,3;5\n", NULL, "'1,2,3' is not a number"},
        {POINT, "2\t3\t9\n4.5\t\t9\n", NULL, "is empty"},
    };
    EXPECT(read_path, cases);
    static const table_case queries[] = {
        {POINT, "7,8;4.5,-6\n", QUERY, NULL},        {POINT, "7,8 4.5,-6\n", QUERY, NULL},
        {POINT, "7 8, 4.5 -6\n", QUERY, NULL},       {POINT, "7,8\t4.5,-6\n", QUERY, NULL},
        {POINT, "7\t\t8\t4.5\t\t-6\n", QUERY, NULL},
    };
    EXPECT(read_queries, queries);
}

Test(tables, json_is_read_as_programs_write_it_or_refused_with_its_place) {
    static const table_case cases[] = {
        {POINT, "{\"a\": {\"path\": [1], \"b\": \"]\\\"\"}, \"path\": [[2, 3], [4.5, -6]]}", PATH,
         NULL},
        {POINT, "{'path': [[2, 3], # first\n [45e-1, -6,],], final: false}", PATH, NULL},
        {POINT, "[[2, 3], [4.5, -6]", NULL, "cut off"},
        {POINT, "[[2, 3] [4.5, -6]]", NULL, "table:1:9: not valid JSON"},
        {POINT, "[[2, 3], [4.5, NaN]]", NULL, "table:1:10: path: a state"},
        {POINT, "[[2, 3]] [[4.5, -6]]", NULL, "more after its end"},
        {POINT, "{\"path\": [[2, 3]], \"path\": [[2, 3]]}", NULL, "repeated"},
        {POINT, "{\"path\": [[2, 3]]}\n{\"path\": [[2, 3]]}", NULL, "several answers"},
    };
    EXPECT(read_path, cases);
}
