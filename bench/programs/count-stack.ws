(Reads_a_number_and_counts_up_to_it_on_the_stack)push_0    
readn	
		push_0    
retrieve			push_0    
label_again
   
push_1   	
add	   dup 
 copy_2 	  	 
sub	  	jn_again
		 
printn	
 	push_10   	 	 
printc	
  end


